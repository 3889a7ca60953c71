// Package memfs holds the script that gives a Go program a file system in a browser.
package memfs

import _ "embed" // for the script

// Script is an ES module that exports installFileSystem.
//
//go:embed memfs.js
var Script string
