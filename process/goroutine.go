package process

import "github.com/batonsim/baton/internal/engine"

// goroutine runs one process's function after another. How it gets out of a
// function that does not return is in unwind.go.
type goroutine struct {
	engine.Worker
	pool    *goroutinePool
	process *Process       // nil while it is idle
	exitTo  *engine.Worker // who gets the baton if it exits, in place of the next that is due
	errand  *errand        // why it is woken out of turn
	unwinding
}

// goroutinePool is the goroutines of one table.
type goroutinePool struct {
	engine engine.Engine
	table  *table
	spares *engine.Spares // where it goes when the table is closed, if not nil
	idle   []*goroutine
	count  int
	frames []uintptr // see callers
}

func poolFor(t *table, coroutines bool, spares *engine.Spares) *goroutinePool {
	if t.closing {
		spares = nil // it could never give them back
	}
	pool, kept := spares.Take().(*goroutinePool)
	if !kept {
		pool = &goroutinePool{spares: spares}
		pool.engine.Init(coroutines)
	}
	pool.table = t
	return pool
}

// maxIdle bounds the goroutines that are kept after a burst of processes.
const maxIdle = 1024

// workerFor returns who must get the baton for a to run: its goroutine, which
// it gets when it first runs, or for nil the root.
func (pool *goroutinePool) workerFor(a *activation) *engine.Worker {
	if a == nil {
		return pool.engine.Root()
	}
	if a.goroutine == nil {
		if len(pool.idle) == 0 {
			pool.spawn()
		}
		last := len(pool.idle) - 1
		pool.idle[last].adopt(a)
		pool.idle = pool.idle[:last]
	}
	return &a.goroutine.Worker
}

func (pool *goroutinePool) spawn() {
	g := &goroutine{pool: pool}
	pool.idle = append(pool.idle, g)
	pool.count++
	pool.engine.Spawn(&g.Worker, g.serve)
}

func (g *goroutine) adopt(a *activation) {
	p := a.process
	a.started, p.times.activityOffset = p.Now(), -p.timeIn(Scheduled)
	g.process, a.goroutine = p, g
}

func (g *goroutine) serve() {
	defer g.exit()
	defer g.endUnwoundProcess()
	for p := g.process; p != nil; p = g.process {
		_ = p.wake() // no call of its own is waiting for the result
		result := p.body(p)
		if g.inPanic { // it has recovered, but stays canceled
			g.unwind()
		}
		if result != nil || !p.finishQuickly() {
			p.finish(result)
		}
		g.seekWork().Wait()
		g.pool.engine.Arrive(&g.Worker)
	}
	g.clean = true
}

// seekWork returns the handoff after which g has another process, or none if it is to exit.
func (g *goroutine) seekWork() engine.Handoff {
	pool := g.pool
	entry := pool.table.queue.Next()
	next := begunOwner(entry)
	if next == nil {
		next = pool.table.successor(entry)
	}
	if next != nil && next.goroutine == nil {
		g.adopt(next)
		return engine.Handoff{}
	}
	if len(pool.idle) >= maxIdle {
		g.exitTo = pool.workerFor(next)
		return engine.Handoff{}
	}
	pool.idle = append(pool.idle, g)
	if next == nil {
		return pool.engine.Depart(&g.Worker, pool.engine.Root())
	}
	return pool.engine.Depart(&g.Worker, &next.goroutine.Worker)
}

// exit hands the baton on for the last time. Ending a process calls hooks of
// the model's, so endUnwoundProcess may have failed in turn.
func (g *goroutine) exit() {
	if recovered := recover(); recovered != nil || !g.clean && !g.processEnded {
		_ = g.pool.table.env.Crash(recovered)
	}
	g.pool.engine.Exit(&g.Worker, g.retire(), !g.clean)
}

// retire strikes g off, and returns who gets the baton.
func (g *goroutine) retire() *engine.Worker {
	pool := g.pool
	if g.process != nil {
		pool.table.remove(g.process)
	}
	if g.exitTo == nil {
		g.exitTo = pool.workerFor(pool.table.successor(pool.table.queue.Next()))
	}
	pool.count--
	return g.exitTo
}

// rest ends the idle goroutines, so that a finished simulation has none even
// if it is never closed. Only the root may call it.
func (pool *goroutinePool) rest() {
	if pool.spares == nil {
		pool.End()
	}
}

// close follows the end of the last process. Only the root may call it, unless closesAtOnce.
func (pool *goroutinePool) close() {
	if pool.spares == nil {
		pool.End()
		return
	}
	pool.table = nil
	pool.spares.Keep(pool)
}

func (pool *goroutinePool) closesAtOnce() bool { return pool.spares != nil }

// End ends the idle goroutines. If those are all, it waits until they are gone.
func (pool *goroutinePool) End() {
	root := pool.engine.Root()
	for _, g := range pool.idle {
		g.exitTo = root
		pool.engine.Switch(root, &g.Worker)
	}
	if pool.idle = nil; pool.count == 0 {
		pool.engine.Drain()
	}
}
