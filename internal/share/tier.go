package share

import "math"

// class is the jobs of one weight.
type class[T any] struct {
	weight float64
	jobs   heap[*Job[T]]
	tier   *tier[T]
	before wide // what it had been served when it joined the tier
	joined wide // the tier's clock then

	byEnd, byWeight node[*class[T]]
}

// tier is the classes on one side of the cap.
type tier[T any] struct {
	capped bool
	clock  wide // the work done for each job if capped, and else for each unit of weight
	speed  float64
	jobs   int
	weight wide

	byEnd    heap[*class[T]] // by the clock at which the first job ends
	byWeight heap[*class[T]] // the next to cross the cap first
}

// served returns the work done for a job that has been in c from its start.
func (c *class[T]) served() wide {
	return c.before.add(c.tier.clock.add(c.joined.negated()).times(c.pace()))
}

// pace is the work done for a job of c while the clock advances by 1.
func (c *class[T]) pace() float64 {
	if c.tier.capped {
		return 1
	}
	return c.weight
}

func (c *class[T]) total() float64 { return float64(c.weight * float64(len(c.jobs))) }

func (t *tier[T]) add(c *class[T]) {
	c.tier, c.joined = t, t.clock
	if c.byWeight.key = (wide{high: -c.weight}); t.capped {
		c.byWeight.key.high = c.weight
	}
	t.byWeight.push(&c.byWeight)
	t.byEnd.push(&c.byEnd)
	if len(c.jobs) != 0 {
		t.count(c, len(c.jobs))
		t.reorder(c)
	}
}

func (t *tier[T]) remove(c *class[T]) {
	c.before = c.served()
	t.byWeight.remove(&c.byWeight)
	t.byEnd.remove(&c.byEnd)
	if t.count(c, -len(c.jobs)); t.jobs == 0 {
		t.clock, t.weight = wide{}, wide{}
	}
}

// count notes that the tier has more jobs of c, or fewer.
func (t *tier[T]) count(c *class[T], jobs int) {
	t.jobs += jobs
	t.weight = t.weight.add(wide{high: c.weight}.times(float64(jobs)))
}

// reorder follows a change among the jobs of c.
func (t *tier[T]) reorder(c *class[T]) {
	c.byEnd.key = c.joined.add(c.jobs[0].key.add(c.before.negated()).over(c.pace()))
	t.byEnd.fix(&c.byEnd)
}

func (t *tier[T]) nearestToCap() *class[T] {
	if len(t.byWeight) == 0 {
		return nil
	}
	return t.byWeight[0].value
}

// untilNext returns the time that the first job still needs.
func (t *tier[T]) untilNext() float64 {
	if t.jobs == 0 || t.speed == 0 {
		return math.Inf(1)
	}
	return max(0, t.byEnd[0].key.minus(t.clock)) / t.speed
}
