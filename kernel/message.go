package kernel

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gosos-lab/gosos/kernel/internal/socket"
)

const (
	protocolVersion = "5.3"
	// delimiter ends the routing frames. After it come the signature, then the
	// header, parent header, metadata and content, which are signed.
	delimiter    = "<IDS|MSG>"
	signedFrames = 4
	// maxContent is the size of the largest request that is obeyed. It is well
	// below the sockets' limit, so that a larger one can be told why not.
	maxContent = socket.MaxMessage / 4
)

type header struct {
	ID       string `json:"msg_id"`
	Type     string `json:"msg_type"`
	Session  string `json:"session"`
	Username string `json:"username"`
	Date     string `json:"date"`
	Version  string `json:"version"`
}

// A message is an authentic message from a client.
type message struct {
	from     string   // the sender's identity
	route    [][]byte // the frames before the delimiter, which a reply repeats
	kind     string
	header   []byte // as it came, to be the parent header of the answers
	parentID string
	content  []byte

	// Notebooks name the cell that they run, and those deleted since the last one.
	cellID       string
	deletedCells []string
	// aborted marks a request that was waiting when a cell failed.
	aborted bool
}

// parse reads the content into v, whose fields hold the defaults.
func (m *message) parse(v any) error {
	if len(m.content) > maxContent {
		return fmt.Errorf("the request is larger than the limit of %d MiB; read large data from a file", maxContent>>20)
	}
	if err := json.Unmarshal(m.content, v); err != nil {
		return fmt.Errorf("malformed %s: %w", m.kind, err)
	}
	return nil
}

// A codec signs and checks messages. It is safe for concurrent use.
type codec struct {
	key     []byte
	hash    func() hash.Hash
	session string
	sent    atomic.Int64

	mu   sync.Mutex
	seen map[fingerprint]struct{} // of the messages accepted so far, on any channel
}

// A fingerprint is the start of a signature: short, since a slider sends many
// messages, and long enough that no two agree by chance.
type fingerprint [12]byte

func (c Connection) hash() (func() hash.Hash, error) {
	switch c.SignatureScheme {
	case "hmac-sha256", "":
		return sha256.New, nil
	case "hmac-sha384":
		return sha512.New384, nil
	case "hmac-sha512":
		return sha512.New, nil
	case "hmac-sha1":
		return sha1.New, nil
	}
	return nil, fmt.Errorf("the signature scheme %q is not supported; use hmac-sha256", c.SignatureScheme)
}

func newCodec(c Connection) (*codec, error) {
	h, err := c.hash()
	return &codec{key: []byte(c.Key), hash: h, session: rand.Text(), seen: map[fingerprint]struct{}{}}, err
}

func (c *codec) sign(frames [][]byte) []byte {
	if len(c.key) == 0 {
		return nil
	}
	mac := hmac.New(c.hash, c.key)
	for _, frame := range frames {
		mac.Write(frame)
	}
	return hex.AppendEncode(nil, mac.Sum(nil))
}

func (c *codec) authenticate(signature []byte, frames [][]byte) error {
	if len(c.key) == 0 {
		return nil
	}
	if !hmac.Equal(signature, c.sign(frames)) {
		return errors.New("its signature is missing or wrong")
	}
	var start fingerprint
	_, _ = hex.Decode(start[:], signature[:hex.EncodedLen(len(start))]) // it equals what sign wrote
	c.mu.Lock()
	defer c.mu.Unlock()
	if _, replayed := c.seen[start]; replayed {
		return errors.New("it repeats an earlier message")
	}
	c.seen[start] = struct{}{}
	return nil
}

// decode checks a message's signature before it looks at anything in it.
func (c *codec) decode(from string, frames [][]byte) (*message, error) {
	at := slices.IndexFunc(frames, func(f []byte) bool { return string(f) == delimiter })
	if at < 0 || len(frames) < at+2+signedFrames {
		return nil, errors.New("frames are missing")
	}
	signed := frames[at+2:][:signedFrames]
	if err := c.authenticate(frames[at+1], signed); err != nil {
		return nil, err
	}
	var head, parent struct {
		ID   string `json:"msg_id"`
		Type string `json:"msg_type"`
	}
	var metadata map[string]json.RawMessage
	if err := errors.Join(json.Unmarshal(signed[0], &head), json.Unmarshal(signed[1], &parent), json.Unmarshal(signed[2], &metadata)); err != nil {
		return nil, fmt.Errorf("it is malformed: %w", err)
	}
	if head.ID == "" || head.Type == "" {
		return nil, errors.New("its header lacks msg_id or msg_type")
	}
	m := &message{from: from, route: frames[:at], kind: head.Type, header: signed[0], parentID: parent.ID, content: signed[3]}
	// The protocol does not define these, so a client may leave them out or mean something else.
	_ = json.Unmarshal(metadata["cellId"], &m.cellID)
	_ = json.Unmarshal(metadata["deletedCells"], &m.deletedCells)
	return m, nil
}

// encode returns the frames of a new message, and its id. parent may be nil.
func (c *codec) encode(route [][]byte, parent *message, kind string, metadata object, content any) (frames [][]byte, id string) {
	id = c.session + "_" + strconv.FormatInt(c.sent.Add(1), 10)
	head := header{
		ID: id, Type: kind, Session: c.session, Username: "gosos", Version: protocolVersion,
		Date: time.Now().UTC().Format("2006-01-02T15:04:05.000000Z"),
	}
	signed := [][]byte{marshal(head), []byte("{}"), marshal(metadata), marshal(content)}
	if parent != nil {
		signed[1] = parent.header
	}
	return slices.Concat(route, [][]byte{[]byte(delimiter), c.sign(signed)}, signed), id
}

// marshal encodes one of this package's contents. They hold only strings,
// finite numbers and booleans, so encoding cannot fail.
func marshal(v any) []byte {
	data, _ := json.Marshal(v)
	return data
}
