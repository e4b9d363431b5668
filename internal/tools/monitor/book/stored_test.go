package book

import (
	"maps"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// storedFields adds the name and the kind of each field that is stored of a type.
func storedFields(t reflect.Type, fields map[string]bool) {
	switch t.Kind() {
	case reflect.Map:
		storedFields(t.Key(), fields)
		fallthrough
	case reflect.Pointer, reflect.Slice, reflect.Array:
		storedFields(t.Elem(), fields)
	case reflect.Struct:
		for f := range t.Fields() {
			if f.IsExported() {
				fields[t.String()+"."+f.Name+":"+f.Type.Kind().String()] = true
				storedFields(f.Type, fields)
			}
		}
	default:
	}
}

// A stored book is read back by the names of its fields, the follower's too. One that was renamed would be left zero, in silence.
func TestNoStoredFieldChangesWithoutAMigration(t *testing.T) {
	listed, err := os.ReadFile("testdata/stored.txt")
	if err != nil {
		t.Fatal(err)
	}
	fields := map[string]bool{}
	storedFields(reflect.TypeFor[state](), fields)
	for field := range strings.FieldsSeq(string(listed)) {
		if !fields[field] {
			t.Errorf("data folders have %s, which is gone", field)
		}
		delete(fields, field)
	}
	if len(fields) > 0 {
		t.Errorf("add these to testdata/stored.txt:\n%s", strings.Join(slices.Sorted(maps.Keys(fields)), "\n"))
	}
}
