//go:build !js

package cli

// withPage has nothing to add outside a browser.
func (*command) withPage(extensions []Extension) []Extension { return extensions }
