package experiment

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Setting is the value of one parameter.
type Setting struct {
	Name  string
	Value string // as [Experiment.Set] takes it
	Text  bool   // the value is neither a number nor a truth value
}

// Scenario is a value for each parameter, in the model's order. In JSON it is
// an object.
type Scenario []Setting

// String returns the settings, as in "servers=3 rate=0.5".
func (s Scenario) String() string {
	if len(s) == 0 {
		return "no parameters"
	}
	words := make([]string, len(s))
	for i, setting := range s {
		value := setting.Value
		if quoted := strconv.Quote(value); value == "" || strings.Contains(value, " ") || quoted != `"`+value+`"` {
			value = quoted
		}
		words[i] = setting.Name + "=" + value
	}
	return strings.Join(words, " ")
}

func (s Scenario) without(settings Scenario) Scenario {
	return slices.DeleteFunc(slices.Clone(s), func(setting Setting) bool { return slices.Contains(settings, setting) })
}

// with returns s with other values for some parameters.
func (s Scenario) with(settings ...Setting) Scenario {
	s = slices.Clone(s)
	for _, setting := range settings {
		s[slices.IndexFunc(s, func(old Setting) bool { return old.Name == setting.Name })] = setting
	}
	return s
}

// MarshalJSON writes an object that keeps the order and the types.
func (s Scenario) MarshalJSON() ([]byte, error) {
	return marshalObject(s, func(setting Setting) (string, any) {
		if setting.Text {
			return setting.Name, setting.Value
		}
		return setting.Name, json.RawMessage(setting.Value)
	})
}

// UnmarshalJSON is the inverse of [Scenario.MarshalJSON].
func (s *Scenario) UnmarshalJSON(data []byte) error {
	*s = Scenario{}
	return unmarshalObject(data, func(name string, raw json.RawMessage) error {
		setting := Setting{Name: name, Value: string(raw), Text: raw[0] == '"'}
		switch raw[0] {
		case '{', '[', 'n':
			return fmt.Errorf("parameter %s is not a number, a truth value or text", name)
		case '"':
			if err := json.Unmarshal(raw, &setting.Value); err != nil {
				return err
			}
		}
		*s = append(*s, setting)
		return nil
	})
}
