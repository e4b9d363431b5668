package config

import (
	"fmt"

	"github.com/fixcall/fixcall/internal/files/b3file"
	"github.com/fixcall/fixcall/spec"
)

// Rulebook reads the rule files and the reference data that the settings name.
func (s *Settings) Rulebook() (*spec.Rulebook, error) { return s.ReadRulebook(func(string) {}) }

// ReadRulebook is [Settings.Rulebook], and tells notice of what it passes over, such as a row of totals.
func (s *Settings) ReadRulebook(notice func(text string)) (*spec.Rulebook, error) {
	rules, err := spec.Load(spec.Options{Files: s.Rules.Files, ExtraordinaryHolidays: s.Rules.ExtraordinaryHolidays})
	if err != nil {
		return nil, fmt.Errorf("setting rules: %w", err)
	}
	reference, err := b3file.Load(b3file.Files{Instruments: s.Reference.Instruments, Prices: s.Reference.Prices, Notice: notice})
	if err != nil {
		return nil, fmt.Errorf("setting reference: %w", err)
	}
	return rules.With(reference), nil
}
