package env

import (
	"crypto/sha256"
	"encoding/binary"
	"math/rand/v2"
)

// Stream returns the random stream of that name, the same one on every call.
// Its numbers depend only on the seed and the name, so adding a stream or
// drawing from another never changes them.
func (e *Env) Stream(name string) *rand.Rand {
	if stream, ok := e.streams[name]; ok {
		return stream
	}
	// The hash makes similar seeds and names give unrelated streams.
	state := sha256.Sum256(append(binary.LittleEndian.AppendUint64(nil, e.seed), name...))
	stream := rand.New(rand.NewPCG(binary.LittleEndian.Uint64(state[:]), binary.LittleEndian.Uint64(state[8:])))
	if e.streams == nil {
		e.streams = map[string]*rand.Rand{}
	}
	e.streams[name] = stream
	return stream
}
