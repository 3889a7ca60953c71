package main

import (
	"errors"
	"syscall/js"
)

// This is what package net/http does in a browser, without its size.
func init() {
	request = func(address string) error {
		ended := make(chan error, 1)
		tell := func(text string) js.Func {
			return js.FuncOf(func(js.Value, []js.Value) any { ended <- errors.New(text); return nil })
		}
		js.Global().Call("fetch", address).Call("then", tell("the request was answered"), tell("the request was refused"))
		return <-ended
	}
}
