package oms

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"
	"time"

	"github.com/fixcall/fixcall/internal/files/textfile"
	"github.com/fixcall/fixcall/internal/tools/certify/report"
)

// running is the state of the step in hand, which has no verdict yet.
const running report.Verdict = "running"

// Status is the answer to GET /api/v1/certification.
type Status struct {
	OMS    string `json:"oms"`
	Passed int    `json:"passed"`
	Failed int    `json:"failed"`
	Total  int    `json:"total"`
	// Prompt rises with each instruction, so that one which is repeated is seen to be new.
	Prompt int          `json:"prompt"`
	Steps  []StepStatus `json:"steps"`
}

// StepStatus is one step of a [Status].
type StepStatus struct {
	ID    string `json:"id"`
	Title string `json:"title"`
	// Instruction is what to do now, if the step is running, and otherwise what the step asks for.
	Instruction string         `json:"instruction"`
	State       report.Verdict `json:"state"`
	// Detail says why the last attempt failed.
	Detail string `json:"detail"`
}

// record is the file that keeps the progress.
type record struct {
	OMS     string                   `json:"oms"`
	Started time.Time                `json:"started"`
	Results map[string]report.Result `json:"results"`
}

// progress is the results so far, and the instruction in force. Only status may be called from another goroutine.
type progress struct {
	path  string
	steps []Step

	mu                   sync.Mutex
	record               record
	running, instruction string
	prompts              int
}

func loadProgress(path, oms string, steps []Step) (*progress, error) {
	p := &progress{path: path, steps: steps, record: record{OMS: oms, Started: time.Now(), Results: map[string]report.Result{}}}
	const maxBytes = 64 << 20 // it holds the messages of each step
	text, err := textfile.ReadFile(path, maxBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return p, nil
	}
	if err == nil {
		err = json.Unmarshal(text, &p.record)
	}
	if err == nil && p.record.Results == nil {
		err = errors.New("it has no results")
	}
	if err != nil {
		return nil, fmt.Errorf("the progress in %s cannot be read; remove the file to start again: %w", path, err)
	}
	if p.record.OMS != oms {
		return nil, fmt.Errorf("%s holds the certification of %q; give %s a --data folder of its own", path, p.record.OMS, oms)
	}
	return p, nil
}

func (p *progress) instruct(step, instruction string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.running, p.instruction = step, instruction
	p.prompts++
}

// save counts an attempt, and has it on disk before it is shown.
func (p *progress) save(result report.Result) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	result.Attempts = p.record.Results[result.Name].Attempts + 1
	p.record.Results[result.Name], p.running = result, ""
	text, err := json.Marshal(p.record)
	if err == nil {
		err = replaceFile(p.path, text)
	}
	if err != nil {
		return fmt.Errorf("the progress cannot be saved: %w", err)
	}
	return nil
}

// replaceFile leaves the old content or the new, whenever the process is killed.
func replaceFile(path string, content []byte) error {
	file, err := os.OpenFile(path+".new", os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), path)
}

func (p *progress) results() (all report.Results) {
	for _, s := range p.steps {
		result, tried := p.record.Results[s.ID]
		if !tried {
			result = s.result(report.Pending)
		}
		all = append(all, result)
	}
	return all
}

func (p *progress) status() Status {
	p.mu.Lock()
	defer p.mu.Unlock()
	results := p.results()
	status := Status{OMS: p.record.OMS, Passed: results.Count(report.Passed), Failed: results.Count(report.Failed), Total: len(results), Prompt: p.prompts}
	for i, s := range p.steps {
		one := StepStatus{ID: s.ID, Title: s.Title, Instruction: s.Task, State: results[i].Verdict}
		if failure := results[i].Failure; failure != nil {
			one.Detail = failure.Error()
		}
		if s.ID == p.running {
			one.State, one.Instruction = running, p.instruction
		}
		status.Steps = append(status.Steps, one)
	}
	return status
}
