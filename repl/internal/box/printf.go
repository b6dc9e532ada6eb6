package box

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// Sprint is fmt.Sprint, which must see through boxes to know where strings are.
func Sprint(args ...any) string {
	requireFinite(args)
	var b strings.Builder
	wasString := true
	for _, arg := range args {
		isString := reflect.ValueOf(Raw(arg)).Kind() == reflect.String
		if !isString && !wasString {
			b.WriteByte(' ')
		}
		fmt.Fprint(&b, arg)
		wasString = isString
	}
	return b.String()
}

// Sprintln is fmt.Sprintln.
func Sprintln(args ...any) string {
	requireFinite(args)
	return fmt.Sprintln(args...)
}

// Sprintf is fmt.Sprintf for arguments that may be in boxes.
func Sprintf(format string, args ...any) string {
	format, args = prepare(format, args)
	return fmt.Sprintf(format, args...)
}

// Errorf is fmt.Errorf for arguments that may be in boxes.
func Errorf(format string, args ...any) error {
	format, args = prepare(format, args)
	return fmt.Errorf(format, args...)
}

// prepare deals with %T, %p and *, for which fmt does not ask a value to format
// itself. The first two become verbs of the box's own.
func prepare(format string, args []any) (string, []any) {
	requireFinite(args)
	if !slices.ContainsFunc(args, func(arg any) bool { return TypeOf(arg) != nil }) {
		return format, args
	}
	args = slices.Clone(args)
	var out strings.Builder
	next, inVerb := 0, false
	for i, r := range format {
		boxed := next >= 0 && next < len(args) && TypeOf(args[next]) != nil
		switch {
		case r == '%':
			inVerb = !inVerb
		case !inVerb || strings.ContainsRune("+-# .0123456789]", r):
		case r == '[':
			index, _, _ := strings.Cut(format[i+1:], "]")
			next, _ = strconv.Atoi(index)
			next--
		case r == '*':
			if boxed {
				args[next] = Raw(args[next])
			}
			next++
		default:
			if boxed && r == 'T' {
				r = typeVerb
			} else if boxed && r == 'p' {
				r = pointerVerb
			}
			next, inVerb = next+1, false
		}
		out.WriteRune(r)
	}
	return out.String(), args
}

// The stand-ins for %T and %p, from Unicode's private use area.
const (
	typeVerb    = '\ue000'
	pointerVerb = '\ue001'
)
