package terminal

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/peterh/liner"

	"github.com/gosos-lab/gosos/internal/console"
)

// A keyboard is a source of typed lines.
type keyboard interface {
	// readLine returns a line, which starts out as indent if it can be edited.
	// Ctrl-C gives context.Canceled and Ctrl-D gives io.EOF. pasting says that
	// more of a paste follows; the text then includes any line break before it.
	readLine(ctx context.Context, prompt, indent string) (text string, pasting bool, err error)
	// remember makes a cell available for recall.
	remember(cell string)
	close()
}

// openKeyboard returns a line editor, if the terminal is fit for one.
func openKeyboard(complete completer) (keyboard, error) {
	if !console.IsTerminal(os.Stdin) || !console.IsTerminal(os.Stdout) || !liner.TerminalSupported() {
		return plainKeyboard{console.NewLines(os.Stdin, os.Stderr)}, nil
	}
	state, restore, err := openLiner()
	if err != nil {
		return nil, err
	}
	e := &editor{state: state, restore: restore, complete: complete}
	if e.mode, err = liner.TerminalMode(); err != nil {
		e.close()
		return nil, err
	}
	state.SetCtrlCAborts(true)
	state.SetMultiLineMode(true)
	state.SetWordCompleter(e.completeWord)
	return e, nil
}

// A plainKeyboard leaves editing to the terminal's driver.
type plainKeyboard struct{ lines *console.Lines }

func (k plainKeyboard) readLine(ctx context.Context, prompt, _ string) (string, bool, error) {
	text, err := k.lines.Ask(ctx, prompt)
	if errors.Is(err, context.Canceled) {
		fmt.Fprintln(os.Stderr)
	}
	return text, false, err
}

func (plainKeyboard) remember(string) {}
func (plainKeyboard) close()          {}

// An editor edits lines with liner.
type editor struct {
	state    *liner.State
	mode     liner.ModeApplier // the terminal's settings as liner needs them
	restore  func()
	complete completer
	rest     string // what a paste has pushed on to the next line
}

func (e *editor) readLine(_ context.Context, prompt, indent string) (string, bool, error) {
	// The shell puts back its own settings if a cell is suspended and resumed.
	if err := e.mode.ApplyMode(); err != nil {
		return "", false, err
	}
	// liner takes only printable prompts, and a cell may ask with any text.
	above := strings.TrimRightFunc(prompt, func(r rune) bool { return !unicode.Is(unicode.C, r) })
	fmt.Print(above)
	prompt, indent = prompt[len(above):], disguise(indent)
	line, err := e.state.PromptWithSuggestion(prompt, indent+e.rest, utf8.RuneCountInString(indent))
	if closer, ok := strings.CutPrefix(line, indent); ok && indent != "" && strings.IndexAny(closer, "})]") == 0 {
		line = outdent(indent) + closer
		redraw(prompt + line)
	}
	text, rest, pasting := revealLine(line)
	e.rest = rest
	if errors.Is(err, liner.ErrPromptAborted) {
		return "", false, context.Canceled
	}
	return text, pasting, err
}

// outdent removes one level, which is four characters wide as a tab or as spaces.
func outdent(indent string) string {
	runes := []rune(indent)
	return string(runes[:max(0, len(runes)-4)])
}

func (e *editor) remember(cell string) { e.state.AppendHistory(disguise(cell)) }

func (e *editor) close() {
	e.restore()
	e.state.Close()
}

// completeWord answers the Tab key, which indents where there is no word to complete.
func (e *editor) completeWord(line string, pos int) (head string, matches []string, tail string) {
	runes := []rune(line)
	before, after := reveal(string(runes[:pos])), reveal(string(runes[pos:]))
	if strings.TrimSpace(before) == "" {
		return disguise(before), []string{tabMark}, disguise(after)
	}
	code := before + after
	matches, start, end := e.complete(code, len(before))
	// Listing first replaces the word by what the matches share, which would
	// erase it if they do not start with it, as for \al and the Greek letters.
	style := liner.TabPrints
	if slices.ContainsFunc(matches, func(m string) bool { return !strings.HasPrefix(m, code[start:len(before)]) }) {
		style = liner.TabCircular
	}
	e.state.SetTabCompletionStyle(style)
	return disguise(code[:start]), matches, disguise(code[end:])
}
