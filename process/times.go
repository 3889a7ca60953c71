package process

import "github.com/batonsim/baton/stats"

// statusTimes is how long a process has had each status.
type statusTimes struct {
	since float64 // when the status last changed
	spent [statusCount]float64
	// activityOffset is Activity, less the time in Scheduled while the function runs.
	activityOffset float64
	resets         int
}

// book counts the time up to now as spent in s.
func (t *statusTimes) book(s Status, now float64) {
	t.spent[s%statusCount] += now - t.since
	t.since = now
}

// TimePerStatus returns how long the process has had each status, up to now,
// since it was made or statistics were reset. It prints as a histogram.
func (p *Process) TimePerStatus() stats.Shares[Status] {
	p.catchUpOnResets()
	shares := make(stats.Shares[Status], statusCount)
	for s := range Status(statusCount) {
		shares[s] = stats.Share[Status]{Value: s, Time: p.timeIn(s)}
	}
	return shares
}

// Activity returns the time that the process has spent in holds since its
// function last started.
func (p *Process) Activity() float64 {
	if !p.hasBegun() {
		return p.times.activityOffset
	}
	return p.times.activityOffset + p.timeIn(Scheduled)
}

// hasBegun reports whether the process's function is under way.
func (p *Process) hasBegun() bool { return p.live != nil && p.live.goroutine != nil }

func (p *Process) timeIn(s Status) float64 {
	if s == p.status {
		return p.times.spent[s] + (p.Now() - p.times.since)
	}
	return p.times.spent[s]
}

// catchUpOnResets is called for every live process at a reset. The table does
// not know its data processes, so they catch up when they are next used.
func (p *Process) catchUpOnResets() {
	times := &p.times
	if times.resets == p.table.resets {
		return
	}
	if p.hasBegun() {
		times.activityOffset += p.timeIn(Scheduled)
	}
	// Stalls and joins need since as it is, so its lead on the reset is taken off.
	times.resets, times.spent = p.table.resets, [statusCount]float64{}
	times.spent[p.status] = times.since - p.table.sim.Window().Start
}
