package cli

import (
	"errors"
	"fmt"
	"strconv"
)

// wholeNumber is a flag in base 10. Package flag would read 010, as a batch
// script may pad it, as 8.
type wholeNumber[T int | uint64] struct{ value *T }

func (w wholeNumber[T]) String() string {
	if w.value == nil {
		return "0"
	}
	return fmt.Sprint(*w.value)
}

func (w wholeNumber[T]) Get() any { return *w.value }

func (w wholeNumber[T]) Set(text string) error {
	n, err := strconv.ParseUint(text, 10, 64)
	switch {
	case errors.Is(err, strconv.ErrRange), err == nil && (T(n) < 0 || uint64(T(n)) != n):
		return errors.New("the number is too large")
	case err != nil:
		return errors.New("it takes a whole number that is not negative")
	}
	*w.value = T(n)
	return nil
}
