package main

import (
	"fmt"
	"go/types"
	"slices"
	"strings"
)

// proxies writes, for each interface that a cell's type could implement, a type
// that implements it by calling the methods of a box.
func proxies(f *file, group string, libraries []*library) {
	var list, declarations strings.Builder
	for _, lib := range libraries {
		for _, obj := range exported(lib.types) {
			if !implementable(obj) {
				continue
			}
			pkg := f.qualify(lib.types)
			proxy := pkg + obj.Name()
			fmt.Fprintf(&list, "{(*%s.%s)(nil), func(b box.Value) any { return %s{b} }},\n", pkg, obj.Name(), proxy)
			fmt.Fprintf(&declarations, "\ntype %s struct{ content }\n\n", proxy)
			for method := range obj.Type().Underlying().(*types.Interface).Methods() {
				declarations.WriteString(forward(f, proxy, method))
			}
		}
	}
	f.names[module+"/repl/internal/box"] = "box"
	fmt.Fprintf(f, "\nvar %sProxies = []proxy{\n%s}\n%s", group, &list, &declarations)
}

func implementable(obj types.Object) bool {
	name, isType := obj.(*types.TypeName)
	iface, isInterface := obj.Type().Underlying().(*types.Interface)
	if !isType || !isInterface || name.IsAlias() {
		return false
	}
	return !slices.ContainsFunc(slices.Collect(iface.Methods()), func(m *types.Func) bool { return !m.Exported() })
}

// forward writes one method of a proxy.
func forward(f *file, proxy string, method *types.Func) string {
	signature := method.Signature()
	var params, args, results []string
	for v := range signature.Params().Variables() {
		arg, typ := fmt.Sprint("a", len(args)), types.TypeString(v.Type(), f.qualify)
		if signature.Variadic() && len(args) == signature.Params().Len()-1 {
			params, args = append(params, arg+" ..."+typ[len("[]"):]), append(args, arg+"...")
		} else {
			params, args = append(params, arg+" "+typ), append(args, arg)
		}
	}
	verb := ""
	for v := range signature.Results().Variables() {
		results, verb = append(results, types.TypeString(v.Type(), f.qualify)), "return "
	}
	shape := fmt.Sprintf("(%s) (%s)", strings.Join(params, ", "), strings.Join(results, ", "))
	return fmt.Sprintf("func (p %s) %s%s { %sbox.Forward[func%[3]s](p.content, %[2]q)(%[5]s) }\n",
		proxy, method.Name(), shape, verb, strings.Join(args, ", "))
}
