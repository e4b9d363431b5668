// Package fixapp is the venue's FIX application layer: it turns messages into
// the venue's commands, and the venue's reports into messages.
//
// [Screen] puts the trading rules in front of anyone's QuickFIX/Go application.
// The rest serves the fixcall program, and takes and returns its internal types.
package fixapp
