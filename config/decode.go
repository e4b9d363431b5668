package config

import (
	"cmp"
	"encoding"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/go-viper/mapstructure/v2"

	"github.com/fixcall/fixcall/spec"
)

// decode lays a tree over settings.
func decode(from tree, settings *Settings) error {
	if from["sessions"] != nil {
		settings.Sessions = nil // the list replaces the default one
	}
	decoder, err := mapstructure.NewDecoder(&mapstructure.DecoderConfig{TagName: "key", Result: settings, DecodeHook: convert})
	if err != nil {
		return err
	}
	const mostShown = 50
	problems := reword(decoder.Decode(from))
	if more := len(problems) - mostShown; more > 0 {
		problems = append(problems[:mostShown], fmt.Errorf("and %d more", more))
	}
	return errors.Join(problems...)
}

// complaint is a problem with a value whose key is not yet known.
type complaint func(key string) error

func (complaint) Error() string { return "a setting is wrong" }

func mustBe(value, allowed string) error {
	return complaint(func(key string) error { return problem(key, value, allowed) })
}

// reword gives each complaint in mapstructure's tree of errors its key.
func reword(err error) (problems []error) {
	switch e := err.(type) { //nolint:errorlint // this walks the tree itself
	case nil:
	case *mapstructure.DecodeError:
		if c, ok := errors.AsType[complaint](e.Unwrap()); ok {
			return []error{c(e.Name())}
		}
		return []error{err}
	case interface{ Unwrap() []error }:
		for _, inner := range e.Unwrap() {
			problems = append(problems, reword(inner)...)
		}
	case interface{ Unwrap() error }:
		return reword(e.Unwrap())
	default:
		return []error{err}
	}
	return problems
}

func isSection(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && t.NumField() > 0 && t.Field(0).Tag.Get("key") != ""
}

// convert is mapstructure's hook. It checks each value's shape, and reads text into its type.
func convert(from, to reflect.Value) (any, error) {
	value, t := from.Interface(), to.Type()
	text, isText := value.(string)
	switch section, isTree := value.(tree); {
	case t.Kind() == reflect.Pointer || from.Type() == t && t.Kind() != reflect.String:
		return value, nil
	case t == reflect.TypeFor[RiskLimit]() && isTree:
		return value, cmp.Or(checkKeys(section, t), checkFilled(section))
	case isSection(t) && isTree:
		return value, checkKeys(section, t)
	case isSection(t):
		return nil, mustBe(fmt.Sprint(value), "a section with the keys "+strings.Join(keysOf(t), ", "))
	case t.Kind() == reflect.Slice && from.Kind() == reflect.Slice:
		return value, nil
	case t.Kind() == reflect.Slice && isText && !isSection(t.Elem()):
		return strings.Split(text, ","), nil
	case t.Kind() == reflect.Slice:
		return nil, mustBe(fmt.Sprint(value), "a list")
	case !isText:
		return nil, mustBe(fmt.Sprint(value), "a single value")
	}
	result := reflect.New(t)
	if allowed := parse(result.Interface(), text); allowed != "" {
		return nil, mustBe(text, allowed)
	}
	if t.Kind() == reflect.String {
		return text, nil
	}
	return result.Elem().Interface(), nil
}

// parse reads text through a pointer. If it cannot, it says what is allowed.
func parse(into any, text string) (allowed string) {
	var err error
	switch into := into.(type) {
	case *int:
		*into, err = strconv.Atoi(strings.ReplaceAll(text, "_", ""))
		allowed = "a whole number"
	case *int64:
		*into, err = strconv.ParseInt(strings.ReplaceAll(text, "_", ""), 10, 64)
		allowed = "a whole number"
	case *spec.Price:
		*into, err = spec.ParsePrice(text)
		allowed = "a decimal number with at most eight places, such as 0.25"
	case *bool:
		*into, err = strconv.ParseBool(text)
		allowed = "true or false"
	case *time.Duration:
		*into, err = time.ParseDuration(text)
		allowed = "a duration with its unit, such as 500ms, 30s or 15m"
	case *time.Time:
		*into, err = time.Parse(time.RFC3339, text)
		allowed = "an RFC 3339 time, such as 2026-03-09T16:40:00-03:00"
	case *spec.Date:
		*into, err = spec.ParseDate(text)
		allowed = "a date as YYYY-MM-DD"
	case encoding.TextUnmarshaler:
		if err = into.UnmarshalText([]byte(text)); err != nil {
			allowed = err.Error()
		}
	}
	if err == nil {
		return ""
	}
	return allowed
}

func keysOf(section reflect.Type) (keys []string) {
	for field := range section.Fields() {
		keys = append(keys, field.Tag.Get("key"))
	}
	return keys
}

// checkKeys names no value, since a misspelt key may hold a secret.
func checkKeys(section tree, t reflect.Type) error {
	known := keysOf(t)
	unknown := slices.DeleteFunc(slices.Sorted(maps.Keys(section)), func(key string) bool { return slices.Contains(known, key) })
	if len(unknown) == 0 {
		return nil
	}
	return complaint(func(parent string) error {
		var problems []error
		for _, key := range unknown {
			problems = append(problems, fmt.Errorf("setting %q is unknown; the keys here are %s",
				strings.TrimPrefix(parent+"."+key, "."), strings.Join(known, ", ")))
		}
		return errors.Join(problems...)
	})
}

// checkFilled refuses a key with no value. Elsewhere that means the default, which for a limit would be none.
func checkFilled(section tree) error {
	for _, key := range slices.Sorted(maps.Keys(section)) {
		if section[key] == nil {
			return complaint(func(parent string) error { return problem(parent+"."+key, "", "given a value, or left out") })
		}
	}
	return nil
}
