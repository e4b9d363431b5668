// Package interop has clients on other FIX engines trade with the program. Its
// tests need the interop build tag, and what .ci/interop installs.
package interop
