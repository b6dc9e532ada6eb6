package kernel

import (
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
)

func TestOutputsKeepTheCellsOrder(t *testing.T) {
	c := start(t)
	answer, published := c.run("print a\nwarn b\nfigure f\nprogress 1\nprogress 2\nprogress\nresult r\nprint c", "")
	c.has(answer, "execute_reply", `{"status": "ok", "execution_count": 1, "payload": [], "user_expressions": {}}`)
	c.sequence(published,
		"execute_input", `{"execution_count": 1}`,
		"stream", `{"name": "stdout", "text": "a\n"}`,
		"stream", `{"name": "stderr", "text": "b\n"}`,
		"display_data", `{"data": {"text/plain": "f", "image/png": "cG5n"}, "metadata": {"image/png": {"width": 4, "height": 3}}}`,
		"display_data", `{"data": {"text/plain": "1"}}`,
		"update_display_data", `{"data": {"text/plain": "2"}}`,
		"update_display_data", `{"data": {"text/plain": ""}}`,
		"execute_result", `{"execution_count": 1, "data": {"text/plain": "r", "text/latex": "$r$"}, "metadata": {}}`,
		"stream", `{"text": "c\n"}`)
	c.has(published[6], "update_display_data", fmt.Sprintf(`{"transient": %s}`, marshal(published[4].content["transient"])))
}

func TestNoLiveLineOutlastsItsCell(t *testing.T) {
	c := start(t)
	_, published := c.run("progress 1\nprogress 1", "")
	c.sequence(published[1:],
		"display_data", `{"data": {"text/plain": "1"}}`,
		"update_display_data", `{"data": {"text/plain": ""}}`)
}

func TestFailureKeepsTheKernel(t *testing.T) {
	c := start(t)
	const report = `"ename": "type error", "evalue": "undefined: nope", "traceback": ["type error: undefined: nope", "nope", "^"]`
	answer, published := c.run("print a\nnope", "")
	c.has(answer, "execute_reply", `{"status": "error", "execution_count": 1, `+report+`}`)
	c.sequence(published[1:], "stream", `{"text": "a\n"}`, "error", "{"+report+"}")
	answer, _ = c.run("crash", "")
	c.has(answer, "execute_reply", `{"status": "error", "evalue": "internal error: crash"}`)
	answer, _ = c.run("result 1", "")
	c.has(answer, "execute_reply", `{"status": "ok", "execution_count": 3}`)
}

func TestSilentAndUnstoredCells(t *testing.T) {
	c := start(t)
	answer, published := c.run("print a\nresult r", `"silent": true, "user_expressions": {"good": "result 1", "bad": "nope"}`)
	c.sequence(published)
	c.has(answer, "execute_reply", `{"execution_count": 0, "user_expressions": {
		"good": {"status": "ok", "data": {"text/plain": "1", "text/latex": "$1$"}, "metadata": {}},
		"bad": {"status": "error", "ename": "type error", "evalue": "undefined: nope", "traceback": ["type error: undefined: nope", "nope", "^"]}}}`)
	answer, published = c.run("result r", `"store_history": false`)
	c.has(answer, "execute_reply", `{"execution_count": 0}`)
	c.sequence(published[1:], "execute_result", `{"execution_count": 0}`)
	answer, _ = c.request(c.shell, "history", `{"hist_access_type": "tail", "n": 9}`)
	c.has(answer, "history_reply", `{"history": []}`)
}

func TestStopOnError(t *testing.T) {
	for stop, status := range map[bool]string{true: "aborted", false: "ok"} {
		c := start(t)
		c.send(c.shell, "execute_request", cell("block", fmt.Sprint(`"stop_on_error": `, stop)))
		c.send(c.shell, "execute_request", cell("result 1", ""))
		c.send(c.shell, "kernel_info_request", "{}")
		c.await("execute_input")
		c.signals <- os.Interrupt
		c.has(c.next(c.shell), "execute_reply", `{"status": "error", "ename": "interrupted"}`)
		c.has(c.next(c.shell), "execute_reply", `{"status": "`+status+`"}`)
		c.has(c.next(c.shell), "kernel_info_reply", `{"status": "ok", "implementation_version": "1.2.3"}`)
		answer, _ := c.run("result 2", "")
		c.has(answer, "execute_reply", `{"status": "ok"}`)
	}
}

func TestControlAndHeartbeatAnswerDuringACell(t *testing.T) {
	c := start(t)
	c.send(c.shell, "execute_request", cell("print early\nblock", ""))
	c.has(c.await("stream"), "stream", `{"text": "early\n"}`)

	heartbeat := c.socket(zmq4.NewReq, heartbeatChannel)
	c.check(heartbeat.Send(zmq4.NewMsgString("ping")))
	if echo, err := heartbeat.Recv(); err != nil || string(echo.Bytes()) != "ping" {
		t.Errorf("the heartbeat gave %v, %v", echo, err)
	}
	answer, _ := c.request(c.control, "kernel_info", "{}")
	c.has(answer, "kernel_info_reply", `{"protocol_version": "5.3"}`)
	answer, _ = c.request(c.control, "interrupt", "{}")
	c.has(answer, "interrupt_reply", `{"status": "ok"}`)
	c.has(c.next(c.shell), "execute_reply", `{"ename": "interrupted"}`)
}

func TestIdleInterruptDoesNotReachTheNextCell(t *testing.T) {
	c := start(t)
	c.run("result 1", "")
	c.request(c.control, "interrupt", "{}")
	c.send(c.shell, "execute_request", cell("ask name?", `"allow_stdin": true`))
	c.next(c.stdin)
	c.send(c.stdin, "input_reply", `{"value": "Ada"}`)
	c.has(c.next(c.shell), "execute_reply", `{"status": "ok"}`)
}

func TestShutdownEndsACellAndLosesNoMessage(t *testing.T) {
	for range 20 {
		c := start(t)
		c.send(c.shell, "execute_request", cell("block", `"stop_on_error": false`))
		c.await("execute_input")
		answer, _ := c.request(c.control, "shutdown", `{"restart": true}`)
		c.has(answer, "shutdown_reply", `{"status": "ok", "restart": true}`)
		c.has(c.next(c.shell), "execute_reply", `{"ename": "interrupted"}`)
		<-c.stopped
	}
	c := start(t)
	answer, _ := c.request(c.shell, "shutdown", `{}`)
	c.has(answer, "shutdown_reply", `{"restart": false}`)
	<-c.stopped
}

func TestLateSubscriberMissesNothing(t *testing.T) {
	c := launch(t, tcpConnection(t))
	id := c.send(c.shell, "execute_request", cell("print a", ""))
	c.next(c.shell)
	c.subscribe()
	c.sequence(c.outputs(id), "execute_input", `{"code": "print a"}`, "stream", `{"text": "a\n"}`)
}

func TestInput(t *testing.T) {
	c := start(t)
	answer, _ := c.run("ask name?", "")
	c.has(answer, "execute_reply", `{"evalue": "nobody can answer"}`)

	c.send(c.shell, "execute_request", cell("ask first?", `"allow_stdin": true`))
	abandoned := c.next(c.stdin)
	c.signals <- os.Interrupt
	c.has(c.next(c.shell), "execute_reply", `{"status": "error"}`)

	id := c.send(c.shell, "execute_request", cell("ask name?", `"allow_stdin": true`))
	c.has(c.next(c.stdin), "input_request", `{"prompt": "name?", "password": false}`)
	c.sendFrames(c.stdin, signedFramesOf(c.conn.Key, headerOf("late", "input_reply"), headerOf(abandoned.id, "input_request"), "{}", `{"value": "late"}`))
	c.send(c.stdin, "input_reply", `{"value": "Ada"}`)
	c.sequence(c.outputs(id)[1:], "stream", `{"text": "got Ada\n"}`)
}

func TestQueries(t *testing.T) {
	c := start(t)
	for _, code := range []string{"result 1", "print 2", "result 1"} {
		c.run(code, "")
	}
	for _, q := range []struct{ kind, content, want string }{
		{"complete", `{"code": "𝛼 é pr 𝛼", "cursor_pos": 6}`, `{"matches": ["print", "progress"], "cursor_start": 4, "cursor_end": 6}`},
		{"complete", `{"code": "zz", "cursor_pos": 99}`, `{"matches": [], "cursor_end": 2}`},
		{"inspect", `{"code": "𝛼éz", "cursor_pos": 2}`, `{"found": true, "data": {"text/plain": "𝛼é"}}`},
		{"inspect", `{"code": "z", "cursor_pos": -1}`, `{"status": "ok", "found": false, "data": {}}`},
		{"is_complete", `{"code": "{"}`, `{"status": "incomplete", "indent": "\t"}`},
		{"is_complete", `{"code": "}"}`, `{"status": "invalid"}`},
		{"comm_info", `{}`, `{"status": "ok", "comms": {}}`},
		{"history", `{"hist_access_type": "tail", "n": 2, "output": true}`, `{"history": [[1, 2, ["print 2", null]], [1, 3, ["result 1", "1"]]]}`},
		{"history", `{"hist_access_type": "range", "session": 0, "start": 2, "stop": 3}`, `{"history": [[1, 2, "print 2"]]}`},
		{"history", `{"hist_access_type": "range", "session": -1, "start": 1}`, `{"history": []}`},
		{"history", `{"hist_access_type": "search", "pattern": "r?s*"}`, `{"history": [[1, 1, "result 1"], [1, 3, "result 1"]]}`},
		{"history", `{"hist_access_type": "search", "pattern": "r*", "unique": true}`, `{"history": [[1, 3, "result 1"]]}`},
		{"history", `{"hist_access_type": "sideways"}`, `{"status": "error"}`},
		{"teleport", `{}`, `{"status": "error"}`},
	} {
		answer, _ := c.request(c.shell, q.kind, q.content)
		c.has(answer, q.kind+"_reply", q.want)
	}
	id := c.send(c.shell, "comm_open", `{"comm_id": "7", "target_name": "jupyter.widget"}`)
	c.sequence(c.outputs(id), "comm_close", `{"comm_id": "7"}`)
}

func TestManyLinesTravelInFewMessages(t *testing.T) {
	const lines = 100_000
	var want, got strings.Builder
	for i := range lines {
		fmt.Fprintln(&want, i)
	}
	_, published := start(t).run(fmt.Sprint("count ", lines), "")
	for _, r := range published[1:] {
		got.WriteString(r.content["text"].(string))
	}
	if got.String() != want.String() || len(published) > lines/100 {
		t.Errorf("%d of %d bytes came, in %d messages", got.Len(), want.Len(), len(published))
	}
}

func TestBatches(t *testing.T) {
	texts, messages := map[any]string{}, 0
	c := &cellOutput{publish: func(_ string, content object) int {
		messages++
		texts[content["name"]] += strings.ToValidUTF8(content["text"].(string), "?")
		return 0
	}}
	c.timer = time.NewTimer(time.Hour) // only this test flushes
	stdout, stderr := stream{c, "stdout"}, stream{c, "stderr"}
	for range 1000 {
		io.WriteString(stdout, "o")
		io.WriteString(stderr, "e")
	}
	io.WriteString(stdout, "𝛼"[:3])
	c.flush()
	io.WriteString(stdout, "𝛼"[3:])
	c.close()
	io.WriteString(stdout, "after the cell")
	if texts["stdout"] != strings.Repeat("o", 1000)+"𝛼" || texts["stderr"] != strings.Repeat("e", 1000) || messages != batchRuns+1 {
		t.Errorf("%d messages held %q", messages, texts)
	}
}
