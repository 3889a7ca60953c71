// Package show formats a model's values for traces.
package show

import (
	"fmt"
	"reflect"
	"strings"
)

const (
	maxDepth    = 3
	maxElements = 8
)

// Value is like %v, but short, safe on cyclic values, and the same on every
// run: it never prints an address.
func Value[T any](v T) string { return format(reflect.ValueOf(v), 0) }

func format(v reflect.Value, depth int) string {
	if !v.IsValid() {
		return "nil"
	}
	if v.CanInterface() {
		switch named := v.Interface().(type) {
		case error, fmt.Stringer:
			return fmt.Sprint(named)
		}
	}
	if depth > maxDepth {
		return "..."
	}
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		return format(v.Elem(), depth+1)
	case reflect.Struct:
		return "{" + elements(v.NumField(), v.Field, depth) + "}"
	case reflect.Slice, reflect.Array:
		return "[" + elements(v.Len(), v.Index, depth) + "]"
	case reflect.Map, reflect.Chan, reflect.Func, reflect.UnsafePointer:
		return v.Type().String()
	}
	return fmt.Sprint(v)
}

func elements(n int, at func(int) reflect.Value, depth int) string {
	var parts []string
	for i := range min(n, maxElements) {
		// What an element points to is rarely its own, and can be a whole simulation.
		if element := at(i); element.Kind() == reflect.Pointer {
			parts = append(parts, format(element, maxDepth+1))
		} else {
			parts = append(parts, format(element, depth+1))
		}
	}
	if n > maxElements {
		parts = append(parts, "...")
	}
	return strings.Join(parts, " ")
}
