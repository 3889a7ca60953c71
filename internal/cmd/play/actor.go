package main

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/batonsim/baton/env"
	"github.com/batonsim/baton/interrupt"
	"github.com/batonsim/baton/process"
)

// actor is a process that performs a list of steps.
type actor struct {
	*process.Task[int]
	stage *stage
	spec  processSpec
	log   []string
}

func (a *actor) live(*process.Process) (int, error) {
	value, err := a.perform(a.spec.Steps, "")
	if errors.Is(err, process.ErrRejected) {
		a.write("-", "rejected")
	}
	return value, err
}

func (a *actor) perform(steps []step, prefix string) (int, error) {
	for i, s := range steps {
		switch s.Op {
		case "return":
			return s.Value, nil
		case "raise":
			return 0, raised(s.Value)
		}
		label := prefix + strconv.Itoa(i)
		result, err := a.do(s, label)
		if err == nil {
			a.write(label, result)
			continue
		}
		word, fatal := a.describe(err)
		if word != "" {
			a.write(label, word)
		}
		if fatal {
			return 0, err
		}
	}
	return 0, nil
}

// describe returns what the scenario's family logs for an error, and whether
// that ends the process.
func (a *actor) describe(err error) (word string, fatal bool) {
	if _, isModelError := errors.AsType[*env.Error](err); isModelError {
		return "", true
	}
	if thrown, ok := errors.AsType[*interrupt.Error](err); ok {
		return fmt.Sprint("thrown:", thrown.Cause), false
	}
	if failure, ok := errors.AsType[raised](err); ok {
		return fmt.Sprint("failed:", int(failure)), false
	}
	switch {
	case a.stage.family != "queueing":
		return "failed", false
	case errors.Is(err, process.ErrTimeout):
		return "timeout", true
	}
	return "", true
}

func (a *actor) write(label, result string) {
	log := &a.log
	if a.stage.family == "component" {
		log = &a.stage.log
	}
	*log = append(*log, fmt.Sprintf("%.0f %s %s %s", a.Now(), a.spec.Name, label, result))
}
