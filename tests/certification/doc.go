// Package certification tests fixcall certify, against brokers and venues that
// behave and ones that do not.
package certification
