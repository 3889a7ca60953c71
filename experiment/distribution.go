package experiment

import "github.com/batonsim/baton/dist"

// Distribution declares a parameter that is a distribution, in the form that
// [dist.Parse] reads and "baton fit" prints, such as "gamma(4, 18.4)". Build
// gives it a stream:
//
//	service := serviceTime.Get(r).New(sim, "service")
func Distribution(name, fallback, doc string) Param[dist.Spec] {
	canonical := func(text string) (string, bool) {
		spec, err := dist.Parse(text)
		return spec.String(), err == nil
	}
	if text, ok := canonical(fallback); ok {
		fallback = text
	}
	return Param[dist.Spec]{parse: dist.Parse, decl: &declaration{
		name: name, doc: doc, fallback: fallback, valid: "a distribution", text: true, canonical: canonical,
		explain: func(text string) error {
			_, err := dist.Parse(text)
			return err
		},
	}}
}
