// Package system stands between cells and the process. It replaces the library
// functions that would write past the session, end the process, ignore an
// interrupt, or mistake the box of a value for the value.
package system

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"reflect"
	"strings"
	"sync"
	"time"

	"github.com/gosos-lab/gosos/repl/internal/box"
	"github.com/gosos-lab/gosos/repl/internal/machine"
)

// A System is the outside world of one session.
type System struct {
	*Streams
	machine      *machine.Machine
	stdin        *bufio.Reader
	replacements func() map[string]any
}

// New gives a system whose standard input is the lines that ask gives.
func New(m *machine.Machine, ask func() (string, error)) *System {
	s := &System{Streams: NewStreams(), machine: m, stdin: bufio.NewReader(&lines{ask: ask})}
	s.replacements = sync.OnceValue(func() map[string]any {
		table := map[string]any{}
		s.replaceFormatting(table)
		s.replaceInput(table)
		s.replaceLogging(table)
		s.replaceProcess(table)
		return table
	})
	return s
}

// Function gives what a cell gets for the function, method or variable path.name.
func (s *System) Function(path, name string, original reflect.Value) reflect.Value {
	switch replacement := s.replacements()[path+"."+name].(type) {
	case nil:
		return original
	case *fileVariable:
		return reflect.ValueOf(replacement.pointer())
	default:
		return reflect.ValueOf(replacement)
	}
}

// A fileVariable stands for os.Stdout or os.Stderr.
type fileVariable struct {
	stream   *Stream
	fallback *os.File
	file     *os.File
}

func (v *fileVariable) pointer() **os.File {
	if v.file == nil {
		var err error
		if v.file, err = v.stream.File(); err != nil {
			v.file = v.fallback
		}
	}
	return &v.file
}

// Print is the built-in print and println.
func (s *System) Print(args []any, line bool) {
	words := make([]string, len(args))
	for i, arg := range args {
		words[i] = box.Sprint(arg)
	}
	if line {
		fmt.Fprintln(s.Stderr, strings.Join(words, " "))
	} else {
		fmt.Fprint(s.Stderr, strings.Join(words, ""))
	}
}

// direct gives the stream behind os.Stdout or os.Stderr, or else w.
func (s *System) direct(w io.Writer) io.Writer {
	for _, stream := range []*Stream{s.Stdout, s.Stderr} {
		if stream.is(w) {
			return stream
		}
	}
	return w
}

func (s *System) replaceFormatting(table map[string]any) {
	for name, f := range map[string]any{
		"Print":   func(a ...any) (int, error) { return io.WriteString(s.Stdout, box.Sprint(a...)) },
		"Printf":  func(format string, a ...any) (int, error) { return io.WriteString(s.Stdout, box.Sprintf(format, a...)) },
		"Println": func(a ...any) (int, error) { return io.WriteString(s.Stdout, box.Sprintln(a...)) },
		"Fprint":  func(w io.Writer, a ...any) (int, error) { return s.direct(w).Write([]byte(box.Sprint(a...))) },
		"Fprintf": func(w io.Writer, format string, a ...any) (int, error) {
			return s.direct(w).Write([]byte(box.Sprintf(format, a...)))
		},
		"Fprintln": func(w io.Writer, a ...any) (int, error) { return s.direct(w).Write([]byte(box.Sprintln(a...))) },
		"Sprint":   box.Sprint,
		"Sprintln": box.Sprintln,
		"Appendln": func(b []byte, a ...any) []byte { return append(b, box.Sprintln(a...)...) },
		"Sprintf":  box.Sprintf,
		"Errorf":   box.Errorf,
		"Append":   func(b []byte, a ...any) []byte { return append(b, box.Sprint(a...)...) },
		"Appendf":  func(b []byte, format string, a ...any) []byte { return append(b, box.Sprintf(format, a...)...) },
	} {
		table["fmt."+name] = f
	}
	table["errors.Is"], table["errors.As"] = box.Is, box.As
}

// replaceInput makes the usual ways to read standard input ask the user.
func (s *System) replaceInput(table map[string]any) {
	reader := func(r io.Reader) io.Reader {
		if file, ok := r.(*os.File); ok && file == os.Stdin {
			return s.stdin
		}
		return r
	}
	table["fmt.Scan"] = func(a ...any) (int, error) { return fmt.Fscan(s.stdin, a...) }
	table["fmt.Scanf"] = func(format string, a ...any) (int, error) { return fmt.Fscanf(s.stdin, format, a...) }
	table["fmt.Scanln"] = func(a ...any) (int, error) { return fmt.Fscanln(s.stdin, a...) }
	table["fmt.Fscan"] = func(r io.Reader, a ...any) (int, error) { return fmt.Fscan(reader(r), a...) }
	table["fmt.Fscanf"] = func(r io.Reader, format string, a ...any) (int, error) { return fmt.Fscanf(reader(r), format, a...) }
	table["fmt.Fscanln"] = func(r io.Reader, a ...any) (int, error) { return fmt.Fscanln(reader(r), a...) }
	table["bufio.NewReader"] = func(r io.Reader) *bufio.Reader { return bufio.NewReader(reader(r)) }
	table["bufio.NewScanner"] = func(r io.Reader) *bufio.Scanner { return bufio.NewScanner(reader(r)) }
}

func (s *System) replaceLogging(table map[string]any) {
	logger := log.New(s.Stderr, "", log.LstdFlags)
	table["log.Default"] = func() *log.Logger { return logger }
	for _, name := range []string{"Flags", "Output", "Prefix", "SetFlags", "SetOutput", "SetPrefix", "Writer"} {
		table["log."+name] = reflect.ValueOf(logger).MethodByName(name).Interface()
	}
	for name, after := range map[string]func(text string){
		"Print": func(string) {},
		"Fatal": func(string) { s.machine.Exit(1) },
		"Panic": func(text string) { panic(text) },
	} {
		write := func(l *log.Logger, text string) {
			l.Print(text)
			after(text)
		}
		table["log."+name] = func(a ...any) { write(logger, box.Sprint(a...)) }
		table["log."+name+"f"] = func(format string, a ...any) { write(logger, box.Sprintf(format, a...)) }
		table["log."+name+"ln"] = func(a ...any) { write(logger, box.Sprintln(a...)) }
		table["log.Logger."+name] = func(l *log.Logger, a ...any) { write(l, box.Sprint(a...)) }
		table["log.Logger."+name+"f"] = func(l *log.Logger, format string, a ...any) { write(l, box.Sprintf(format, a...)) }
		table["log.Logger."+name+"ln"] = func(l *log.Logger, a ...any) { write(l, box.Sprintln(a...)) }
	}
}

func (s *System) replaceProcess(table map[string]any) {
	m := s.machine
	table["os.Stdout"] = &fileVariable{stream: s.Stdout, fallback: os.Stdout}
	table["os.Stderr"] = &fileVariable{stream: s.Stderr, fallback: os.Stderr}
	table["os.Exit"] = m.Exit
	table["time.Sleep"] = m.Sleep
	table["time.AfterFunc"] = func(d time.Duration, f func()) *time.Timer { return time.AfterFunc(d, func() { m.Guard(f) }) }
	table["sync.WaitGroup.Go"] = func(wg *sync.WaitGroup, f func()) {
		wg.Add(1)
		go m.Guard(func() {
			f()
			wg.Done()
		})
	}
	// Unlocking what is not locked would end the process.
	table["sync.Mutex.Unlock"] = func(mu *sync.Mutex) { unlock(mu.TryLock, mu.Unlock) }
	table["sync.RWMutex.Unlock"] = func(mu *sync.RWMutex) { unlock(mu.TryLock, mu.Unlock) }
	table["sync.RWMutex.RUnlock"] = func(mu *sync.RWMutex) {
		if mu.TryLock() {
			mu.Unlock()
			panic(errUnlocked)
		}
		mu.RUnlock()
	}
	table["strings.Repeat"] = func(text string, count int) string {
		machine.Reserve(count, uintptr(len(text)))
		return strings.Repeat(text, count)
	}
}

var errUnlocked = errors.New("sync: unlock of unlocked mutex")

func unlock(tryLock func() bool, release func()) {
	wasFree := tryLock()
	if release(); wasFree {
		panic(errUnlocked)
	}
}

// lines reads what the user types.
type lines struct {
	ask  func() (string, error)
	rest string
}

func (l *lines) Read(p []byte) (int, error) {
	if l.rest == "" {
		line, err := l.ask()
		if err != nil {
			return 0, err
		}
		l.rest = line + "\n"
	}
	n := copy(p, l.rest)
	l.rest = l.rest[n:]
	return n, nil
}
