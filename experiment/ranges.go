package experiment

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// expandRanges replaces each value of the form low:high or low:high:step by its numbers.
func expandRanges(values []string) (numbers []string, err error) {
	for _, value := range values {
		if !strings.Contains(value, ":") {
			numbers = append(numbers, value)
		} else if numbers, err = appendRange(numbers, value); err != nil {
			return nil, fmt.Errorf("the range %q %w", value, err)
		}
	}
	return numbers, nil
}

// appendRange counts in fractions, in which 0.1 + 0.2 is 0.3.
func appendRange(numbers []string, text string) ([]string, error) {
	const form = "write low:high or low:high:step, such as 2:10 or 20:60:10"
	parts := strings.Split(text, ":")
	figures := []*big.Rat{nil, nil, big.NewRat(1, 1)}
	for i, part := range parts {
		figure, ok := parseDecimal(part)
		if !ok || i >= len(figures) {
			return nil, fmt.Errorf("is malformed; %s", form)
		}
		figures[i] = figure
	}
	low, step := figures[0], figures[2]
	span := new(big.Rat).Sub(figures[1], low)
	switch {
	case span.Sign() < 0 || step.Sign() <= 0:
		return nil, fmt.Errorf("does not go up; %s", form)
	case len(parts) == 2 && !span.IsInt():
		return nil, fmt.Errorf("does not reach its end in steps of 1; %s", form)
	case span.Sign() > 0 && step.Cmp(span) > 0:
		return nil, fmt.Errorf("has a step that is longer than itself; %s", form)
	}
	steps, _ := span.Quo(span, step).Float64()
	if steps >= float64(maxScenarios-len(numbers)) {
		return nil, fmt.Errorf("passes the limit of %d scenarios", maxScenarios)
	}
	for range int(steps) + 1 {
		numbers = append(numbers, formatDecimal(low))
		low.Add(low, step)
	}
	return numbers, nil
}

// parseDecimal reads a finite number as the decimal that was meant, not as the nearest float64.
func parseDecimal(text string) (*big.Rat, bool) {
	text = strings.TrimSpace(text)
	if n, err := strconv.ParseInt(text, 10, 64); err == nil {
		return big.NewRat(n, 1), true
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || !finite(x) {
		return nil, false
	}
	return new(big.Rat).SetString(formatFloat(x))
}

func formatDecimal(x *big.Rat) string {
	if x.IsInt() {
		return x.Num().String()
	}
	nearest, _ := x.Float64()
	return formatFloat(nearest)
}
