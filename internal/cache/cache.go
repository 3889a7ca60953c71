// Package cache brings memory into the processor's cache ahead of its use.
package cache

import "reflect"

// WarmFunc reads the closure of the function fn without calling it, which only
// reflect can do safely. The caller must use the result, or the read may be dropped.
func WarmFunc[F any](fn F) uint64 { return uint64(reflect.ValueOf(fn).Pointer()) }
