// Package seal keeps the seams between Baton's packages out of users' reach.
// A function that takes a Key can be called only from inside this module, so
// what it returns is free to change.
package seal

// Key opens a seam.
type Key struct{ _ struct{} }
