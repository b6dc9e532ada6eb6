package socket

import (
	"encoding/binary"
	"errors"
	"io"
	"net"
	"slices"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func listen(t *testing.T) net.Listener {
	l, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	return l
}

func dial(t *testing.T, l net.Listener) net.Conn {
	conn, err := net.Dial("tcp", l.Addr().String())
	check(t, err)
	check(t, conn.SetDeadline(time.Now().Add(20*time.Second)))
	t.Cleanup(func() { conn.Close() })
	return conn
}

func open(t *testing.T, conn net.Conn, kind zmq4.SocketType) *zmq4.Conn {
	z, err := zmq4.Open(conn, null.Security(), kind, nil, false, nil)
	check(t, err)
	return z
}

func checkEcho(t *testing.T, z *zmq4.Conn) {
	t.Helper()
	check(t, z.SendMsg(zmq4.NewMsgFrom(nil, []byte("beat"))))
	if echo, err := z.RecvMsg(); err != nil || string(echo.Bytes()) != "beat" {
		t.Fatalf("the echo is %v, %v", echo, err)
	}
}

func TestBadPeersHoldUpNobody(t *testing.T) {
	l := listen(t)
	defer NewEcho(l, func(error) {}).Close(time.Now())
	greeting := make([]byte, greetingSize)
	greeting[0], greeting[9], greeting[10] = 0xFF, 0x7F, 3
	copy(greeting[12:], "NULL")
	for _, opening := range [][]byte{nil, greeting[:1], greeting} {
		_, err := dial(t, l).Write(opening) // and then silence
		check(t, err)
	}
	for _, opening := range [][]byte{make([]byte, greetingSize), slices.Concat(greeting, []byte("\x04\x08\x05READY\x01a"))} {
		conn := dial(t, l)
		_, err := conn.Write(opening)
		check(t, err)
		_, err = io.Copy(io.Discard, conn) // ends when the socket hangs up
		check(t, err)
	}
	checkEcho(t, open(t, dial(t, l), zmq4.Req))
}

func TestCommandsAreSkipped(t *testing.T) {
	l := listen(t)
	defer NewEcho(l, func(error) {}).Close(time.Now())
	z := open(t, dial(t, l), zmq4.Req)
	check(t, z.SendCmd(zmq4.CmdPing, []byte{0, 0}))
	checkEcho(t, z)
}

func TestHugeMessageIsRefusedBeforeItIsRead(t *testing.T) {
	l, reports := listen(t), make(chan error)
	defer NewEcho(l, func(err error) { reports <- err }).Close(time.Now())
	for _, size := range []uint64{MaxMessage - frameCost, 1 << 50, 1<<64 - 1} {
		conn := dial(t, l)
		open(t, conn, zmq4.Req)
		_, err := conn.Write(binary.BigEndian.AppendUint64([]byte{flagMore, 0, flagLong}, size))
		check(t, err)
		if err := <-reports; !errors.Is(err, errTooLarge) {
			t.Errorf("size %d: %v", size, err)
		}
	}
	checkEcho(t, open(t, dial(t, l), zmq4.Req))
}

func TestStalledSubscriberHoldsUpNobodyAndMissesNothing(t *testing.T) {
	l := listen(t)
	pub := NewPublisher(l, func(error) {})
	subscribe := func(topic string) *zmq4.Conn {
		z := open(t, dial(t, l), zmq4.Sub)
		check(t, z.SendMsg(zmq4.NewMsgString("\x01"+topic)))
		return z
	}
	prompt, stalled, other := subscribe(""), subscribe("st"), subscribe("other")
	for subscribers := 0; subscribers < 3; time.Sleep(time.Millisecond) {
		pub.topicsMu.Lock()
		subscribers = len(pub.topics)
		pub.topicsMu.Unlock()
	}
	const messages = 24 // of 1 MiB, more than the network buffers
	for i := range messages {
		pub.Publish([][]byte{[]byte("stream"), {byte(i)}, make([]byte, 1<<20)})
	}
	go pub.Close(time.Now().Add(time.Minute))
	for _, z := range []*zmq4.Conn{prompt, stalled} {
		for i := range messages {
			msg, err := z.RecvMsg()
			if err != nil || msg.Frames[1][0] != byte(i) {
				t.Fatalf("message %d: %v", i, err)
			}
		}
	}
	if _, err := other.RecvMsg(); !errors.Is(err, io.EOF) {
		t.Errorf("the subscriber to another topic got a message, or %v", err)
	}
}
