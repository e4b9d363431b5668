package config

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/viper"
	"go.yaml.in/yaml/v3"

	"github.com/fixcall/fixcall/internal/files/yamlfile"
)

const envPrefix = "FIXCALL_"

// Load reads and checks the settings. The file may be "" for none, and flags
// maps keys, such as fix.listen, to values that outrank all others. The error
// lists every problem, each with its key, its value and what is allowed.
func Load(file string, flags map[string]string) (Settings, error) {
	layers := viper.New()
	if file != "" {
		tree, err := readFile(file)
		if err == nil {
			// Alone first: viper would drop an unknown key that has no value.
			err = decode(tree, new(Settings))
		}
		if err == nil {
			err = layers.MergeConfigMap(tree)
		}
		if err != nil {
			return Settings{}, fmt.Errorf("%s: %w", file, err)
		}
	}
	for key, variable := range variables() {
		layers.MustBindEnv(key, variable)
	}
	for key, value := range flags {
		layers.Set(key, value)
	}
	settings := Default()
	if err := decode(layers.AllSettings(), &settings); err != nil {
		return Settings{}, err
	}
	return settings, settings.check()
}

// LoadRisk reads the risk entries of a settings file, which need hold nothing else.
func LoadRisk(file string) ([]RiskLimit, error) {
	var settings Settings
	tree, err := readFile(file)
	if _, given := tree["risk"]; err == nil && !given {
		err = problem("risk", "", "a list of limits, or [] for none")
	}
	if err == nil {
		err = decode(tree, &settings)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return settings.Risk, nil
}

// StrayVariables lists the FIXCALL_* variables that are set and are no setting's.
func StrayVariables() (stray []string) {
	known := []string{envPrefix + "CONFIG"}
	for _, variable := range variables() {
		known = append(known, variable)
	}
	for _, assignment := range os.Environ() {
		if name, _, _ := strings.Cut(assignment, "="); strings.HasPrefix(name, envPrefix) && !slices.Contains(known, name) {
			stray = append(stray, name)
		}
	}
	return stray
}

// variables maps the key of each setting outside a list of sections to its variable.
func variables() map[string]string {
	all := map[string]string{}
	var walk func(prefix string, t reflect.Type)
	walk = func(prefix string, t reflect.Type) {
		for field := range t.Fields() {
			list := field.Type
			if list.Kind() == reflect.Pointer {
				list = list.Elem()
			}
			switch key := prefix + field.Tag.Get("key"); {
			case isSection(field.Type):
				walk(key+".", field.Type)
			case list.Kind() != reflect.Slice || !isSection(list.Elem()):
				all[key] = envPrefix + strings.ToUpper(strings.ReplaceAll(key, ".", "_"))
			}
		}
	}
	walk("", reflect.TypeFor[Settings]())
	return all
}

// tree is settings as viper and mapstructure take them: each value is a tree, a list or text.
type tree = map[string]any

// readFile keeps every scalar as it was written, so that firm 007 is not firm 7.
func readFile(path string) (tree, error) {
	root, err := yamlfile.Read(path)
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("the settings file cannot be read: %w", failure.Err)
	}
	settings := tree{}
	if root != nil {
		keepAsText(root)
		err = root.Decode(&settings)
	}
	return settings, err
}

func keepAsText(node *yaml.Node) {
	if node.Kind == yaml.ScalarNode && node.ShortTag() != "!!null" && node.ShortTag() != "!!merge" {
		node.Tag = "!!str"
	}
	for _, child := range node.Content {
		keepAsText(child)
	}
}
