// Package files is the wing that reads what people and B3 hand over: text in any
// encoding, tables, B3's daily files and FIX logs. It knows formats, and not what
// is done with their contents. Of the other wings it imports only wire.
package files
