package docs

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// sources returns the text of each Go file that gets compiled, by its path from the root.
func sources(t *testing.T) map[string]string {
	texts := map[string]string{}
	for _, name := range files(t, ".go") {
		if text := read(t, filepath.Join(root, name)); !strings.Contains("\n"+text, "\n//go:build ignore") {
			texts[name] = text
		}
	}
	return texts
}

// An api holds the names that the public packages declare, in the forms pkg,
// pkg.Name, pkg.Type.Member, Type and Type.Member.
type api map[string]bool

var (
	qualified  = regexp.MustCompile(`(?:^|[^\w./])(\w+)((?:\.[A-Z]\w*){1,2})`)
	methodExpr = regexp.MustCompile(`\(\*([\w.]+)\)\.`) // as in (*Env).Run
)

// missing returns the names in code that look like Baton's, but are not.
func (a api) missing(code string) (names []string) {
	for _, match := range qualified.FindAllStringSubmatch(methodExpr.ReplaceAllString(code, "$1."), -1) {
		owner, name := match[1], match[1]+match[2]
		if typ, ok := map[string]string{"p": "process.Process", "sim": "env.Env"}[owner]; ok {
			owner, name = typ, typ+"."+strings.Split(match[2], ".")[1]
		}
		if a[owner] && !a[name] {
			names = append(names, name)
		}
	}
	return names
}

func readAPI(t *testing.T) api {
	a := api{}
	for name, text := range sources(t) {
		pkg := path.Dir(name)
		if pkg == "." || strings.Contains(pkg, "/") || strings.HasSuffix(name, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		a[pkg] = true
		ast.Inspect(file, func(node ast.Node) bool { return a.declare(pkg, node) })
	}
	return a
}

// declare adds what node declares, and reports whether to look inside it.
func (a api) declare(pkg string, node ast.Node) bool {
	switch node := node.(type) {
	case *ast.FuncDecl:
		if node.Recv == nil {
			a[pkg+"."+node.Name.Name] = true
		} else {
			a.addMember(pkg, typeName(node.Recv.List[0].Type), node.Name.Name)
		}
	case *ast.ValueSpec:
		for _, name := range node.Names {
			a[pkg+"."+name.Name] = true
		}
	case *ast.TypeSpec:
		a[pkg+"."+node.Name.Name] = true
		for _, field := range members(node.Type) {
			for _, name := range field.Names {
				a.addMember(pkg, node.Name.Name, name.Name)
			}
		}
	default:
		return true
	}
	return false
}

func (a api) addMember(pkg, typ, member string) {
	if token.IsExported(typ) {
		a[typ], a[typ+"."+member], a[pkg+"."+typ+"."+member] = true, true, true
	}
}

func members(typ ast.Expr) []*ast.Field {
	switch typ := typ.(type) {
	case *ast.StructType:
		return typ.Fields.List
	case *ast.InterfaceType:
		return typ.Methods.List
	}
	return nil
}

// typeName returns T for a receiver such as *T[V].
func typeName(receiver ast.Expr) string {
	for node := range ast.Preorder(receiver) {
		if ident, ok := node.(*ast.Ident); ok {
			return ident.Name
		}
	}
	return ""
}
