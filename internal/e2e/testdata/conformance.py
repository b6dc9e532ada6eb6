"""Jupyter's own test of a kernel. gosos has no pager and cannot clear output."""

import jupyter_kernel_test


class Conformance(jupyter_kernel_test.KernelTests):
    kernel_name = "gosos"
    language_name = "go"
    file_extension = ".gosos"
    code_hello_world = 'fmt.Println("hello, world")'
    code_stderr = 'fmt.Fprintln(os.Stderr, "oops")'
    completion_samples = [
        {"text": "polyv", "matches": {"polyvar", "polyvars"}},
        {"text": "\\alpha", "matches": {"α"}},
    ]
    complete_code_samples = ["1", 'x := polyvar("x")', "func f() {}"]
    incomplete_code_samples = ["for i := range 3 {", "1 +", "f(1,", "s := `a"]
    invalid_code_samples = ["1 + )", "}"]
    code_generate_error = 'panic("no")'
    code_execute_result = [
        {"code": "6*7", "result": "42"},
        {"code": 'x := polyvar("x"); x^2', "mime": "text/latex"},
    ]
    code_display_data = [{"code": 'display(polyvar("x") + 1)', "mime": "text/latex"}]
    code_history_pattern = "6?7*"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "issos"
