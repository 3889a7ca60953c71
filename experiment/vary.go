package experiment

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// variation moves one parameter down and up.
type variation struct {
	param    *declaration
	amount   *big.Rat
	relative bool // amount is a share of the value
}

// Vary shows what a numeric parameter matters. To the scenario "base" it adds
// one with the parameter lower, and one with it higher, by an amount such as
// "10%" or "2". A whole number moves by the nearest whole amount, and by at least 1. A
// value that the model refuses is skipped, with a note. Call it for each parameter.
func (x *Experiment) Vary(name, amount string) error {
	d, err := x.param(name)
	if err != nil {
		return err
	}
	figure, relative := strings.CutSuffix(strings.TrimSpace(amount), "%")
	by, ok := parseDecimal(figure)
	switch {
	case !d.numeric:
		return invalidf("parameter %s takes %s, and only a number can be varied; sweep it instead", name, d.valid)
	case !ok || by.Sign() <= 0:
		return invalidf("parameter %s cannot be varied by %q; give a share such as 10%%, or an amount above 0", name, amount)
	case slices.ContainsFunc(x.variations, func(v variation) bool { return v.param == d }):
		return invalidf("parameter %s is varied twice", name)
	case relative:
		by.Quo(by, big.NewRat(100, 1))
	}
	x.variations, x.loaded = append(x.variations, variation{d, by, relative}), nil
	return nil
}

func (x *Experiment) vary(base Scenario) (design, error) {
	var d design
	d.add("base", base)
	for _, v := range x.variations {
		name := v.param.name
		value, _ := parseDecimal(base[slices.IndexFunc(base, func(s Setting) bool { return s.Name == name })].Value) // it is a valid number
		step := new(big.Rat).Set(v.amount)
		if v.relative {
			step.Abs(step.Mul(step, value))
		}
		if step.Sign() == 0 {
			return design{}, invalidf("parameter %s is 0, and so is any share of it; vary it by an amount, such as %s=1", name, name)
		}
		if v.param.whole && !step.IsInt() {
			exact := formatDecimal(step)
			if step.SetString(step.FloatString(0)); step.Sign() == 0 {
				step.SetInt64(1)
			}
			d.Notes = append(d.Notes, fmt.Sprintf("%s is a whole number, so it was varied by %s, not by %s", name, formatDecimal(step), exact))
		}
		d.Varied = append(d.Varied, name)
		for _, moved := range []*big.Rat{new(big.Rat).Sub(value, step), new(big.Rat).Add(value, step)} {
			if setting, err := v.param.setting(formatDecimal(moved)); err != nil {
				d.Notes = append(d.Notes, fmt.Sprintf("%s=%s was skipped: %s takes %s", name, formatDecimal(moved), name, v.param.valid))
			} else {
				d.add(Scenario{setting}.String(), base.with(setting))
			}
		}
	}
	return d, nil
}
