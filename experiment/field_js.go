package experiment

import "github.com/batonsim/baton/internal/seal"

// field is a parameter as the form of a published page needs it.
type field struct {
	Name     string   `json:"name"`
	Doc      string   `json:"doc"`
	Default  string   `json:"default"`
	Valid    string   `json:"valid"`
	Kind     string   `json:"kind"` // whole, number, bool, choice, file or text
	Choices  []string `json:"choices,omitempty"`
	Low      *limit   `json:"low,omitempty"`
	High     *limit   `json:"high,omitempty"`
	Required bool     `json:"required,omitempty"`
}

type limit struct {
	Value    float64 `json:"value"`
	Excluded bool    `json:"excluded"`
}

// Kernel describes the parameters of a valid model to package cli. It cannot be called from outside.
func Kernel(model Model, _ seal.Key) []field { //nolint:revive // the type is not for users
	fields := []field{}
	for _, p := range model.Params {
		d := p.declaration()
		f := field{Name: d.name, Doc: d.doc, Default: d.fallback, Valid: d.valid, Kind: d.kind(), Choices: d.choices, Required: d.required}
		for _, b := range d.bounds {
			end := &f.Low
			if b.upper {
				end = &f.High
			}
			if finite(b.limit) && (*end == nil || !b.allows((*end).Value)) {
				*end = &limit{b.limit, b.strict}
			}
		}
		fields = append(fields, f)
	}
	return fields
}

func (d *declaration) kind() string {
	switch {
	case d.whole:
		return "whole"
	case d.numeric:
		return "number"
	case !d.text:
		return "bool"
	case d.file:
		return "file"
	case d.choices != nil:
		return "choice"
	}
	return "text"
}
