package experiment

import "runtime"

// headroom returns memory to keep, untouched, while the workers run. Go collects
// garbage whenever the heap has doubled, and a model's heap is tiny, so without
// it every added worker would make all of them pause more often. Unlike a GC
// setting, it leaves nothing behind in the host.
func headroom(workers int) []byte {
	const perWorker = 8 << 20
	return make([]byte, perWorker*min(workers, runtime.GOMAXPROCS(0)))
}
