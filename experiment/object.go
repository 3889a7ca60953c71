package experiment

import (
	"bytes"
	"encoding/json"
	"errors"
)

// marshalObject writes a JSON object in the order of items, which a map would lose.
func marshalObject[T any](items []T, member func(T) (name string, value any)) ([]byte, error) {
	out := []byte{'{'}
	for i, item := range items {
		name, value := member(item)
		key, _ := json.Marshal(name) // a string cannot fail
		encoded, err := json.Marshal(value)
		if err != nil {
			return nil, err
		}
		if i > 0 {
			out = append(out, ',')
		}
		out = append(append(append(out, key...), ':'), encoded...)
	}
	return append(out, '}'), nil
}

// unmarshalObject calls member for each member of a JSON object, in order.
func unmarshalObject[T any](data []byte, member func(name string, value T) error) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	if token, err := decoder.Token(); err != nil || token != json.Delim('{') {
		return errors.New("a JSON object was expected")
	}
	for decoder.More() {
		key, err := decoder.Token()
		if err != nil {
			return err
		}
		var value T
		if err := decoder.Decode(&value); err != nil {
			return err
		}
		name, _ := key.(string) // the decoder allows no other keys
		if err := member(name, value); err != nil {
			return err
		}
	}
	return nil
}
