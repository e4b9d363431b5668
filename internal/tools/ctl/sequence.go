package ctl

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/fixcall/fixcall/internal/server/api"
)

// Sequence is the body for the arguments SESSION NEXT_IN NEXT_OUT.
func Sequence(args []string) (api.SequenceChange, error) {
	nextIn, badIn := nextNumber("NEXT_IN", args[1])
	nextOut, badOut := nextNumber("NEXT_OUT", args[2])
	return api.SequenceChange{NextIn: nextIn, NextOut: nextOut}, errors.Join(badIn, badOut)
}

func nextNumber(name, text string) (*int, error) {
	if text == "-" {
		return nil, nil
	}
	n, err := strconv.Atoi(text)
	if err != nil {
		return nil, fmt.Errorf("%s is %q; it must be a whole number, or - to leave it as it is", name, text)
	}
	return &n, nil
}
