package kernel

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"strconv"
	"strings"

	"github.com/gosos-lab/gosos/internal/textfile"
)

// A Connection says where a kernel listens and how its messages are signed. It
// is the content of Jupyter's connection file.
type Connection struct {
	Transport       string `json:"transport"` // "tcp" or "ipc"
	IP              string `json:"ip"`        // for ipc, the start of the sockets' paths
	ShellPort       int    `json:"shell_port"`
	ControlPort     int    `json:"control_port"`
	StdinPort       int    `json:"stdin_port"`
	IOPubPort       int    `json:"iopub_port"`
	HeartbeatPort   int    `json:"hb_port"`
	SignatureScheme string `json:"signature_scheme"`
	Key             string `json:"key"` // empty turns signing off
}

// ReadConnection reads a connection file. Where it is silent, the kernel listens
// on the loopback interface by TCP and signs with HMAC-SHA256.
func ReadConnection(path string) (Connection, error) {
	text, err := textfile.ReadFile(path)
	if err != nil {
		return Connection{}, err
	}
	c := Connection{Transport: "tcp", IP: "127.0.0.1", SignatureScheme: "hmac-sha256"}
	if err := json.Unmarshal([]byte(text), &c); err != nil {
		return Connection{}, fmt.Errorf("%s is not a Jupyter connection file: %w", path, err)
	}
	if err := c.check(); err != nil {
		return Connection{}, fmt.Errorf("%s: %w", path, err)
	}
	return c, nil
}

// A channel is one of the protocol's five sockets.
type channel int

const (
	shellChannel channel = iota
	controlChannel
	stdinChannel
	iopubChannel
	heartbeatChannel
	channelCount
)

func (c channel) String() string {
	return [...]string{"shell", "control", "stdin", "iopub", "hb"}[c]
}

func (c Connection) port(ch channel) int {
	return [...]int{c.ShellPort, c.ControlPort, c.StdinPort, c.IOPubPort, c.HeartbeatPort}[ch]
}

func (c Connection) check() error {
	if c.Transport != "tcp" && c.Transport != "ipc" {
		return fmt.Errorf(`the transport is %q, not "tcp" or "ipc"`, c.Transport)
	}
	if c.IP == "" {
		return errors.New("ip is empty") // it would mean every interface
	}
	for ch := range channelCount {
		if c.port(ch) <= 0 {
			return fmt.Errorf("%s_port is missing", ch)
		}
	}
	_, err := c.hash()
	return err
}

// listen binds every channel, or none.
func (c Connection) listen() (listeners [channelCount]net.Listener, err error) {
	for ch := range channelCount {
		if listeners[ch], err = c.bind(c.port(ch)); err != nil {
			for _, l := range listeners[:ch] {
				l.Close()
			}
			return listeners, fmt.Errorf("%s channel: %w", ch, err)
		}
	}
	return listeners, nil
}

func (c Connection) bind(port int) (net.Listener, error) {
	if c.Transport == "tcp" {
		host := strings.Trim(c.IP, "[]")
		if host == "*" {
			host = ""
		}
		return net.Listen("tcp", net.JoinHostPort(host, strconv.Itoa(port)))
	}
	path := c.IP + "-" + strconv.Itoa(port)
	removeStaleSocket(path)
	return net.Listen("unix", path)
}

// removeStaleSocket clears what a killed kernel left behind, so that Jupyter can
// restart it under the same name.
func removeStaleSocket(path string) {
	if info, err := os.Lstat(path); err != nil || info.Mode()&fs.ModeSocket == 0 {
		return
	}
	if conn, err := net.Dial("unix", path); err == nil {
		conn.Close()
		return
	}
	os.Remove(path)
}
