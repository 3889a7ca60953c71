package display

// WithUnit labels a quantity, as in "wait (min)". The unit may be empty.
func WithUnit(name, unit string) string {
	if unit == "" {
		return name
	}
	return name + " (" + unit + ")"
}
