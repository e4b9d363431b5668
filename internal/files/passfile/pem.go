package passfile

import (
	"cmp"
	"crypto/tls"

	"github.com/fixcall/fixcall/internal/files/textfile"
)

// maxPEMBytes leaves room for a system's whole bundle of authorities.
const maxPEMBytes = 1 << 20

// PEM reads a file of certificates or a key.
func PEM(path string) ([]byte, error) { return textfile.ReadFile(path, maxPEMBytes) }

// KeyPair is [tls.LoadX509KeyPair] for files of bounded size.
func KeyPair(certPath, keyPath string) (tls.Certificate, error) {
	cert, certErr := PEM(certPath)
	key, keyErr := PEM(keyPath)
	if err := cmp.Or(certErr, keyErr); err != nil {
		return tls.Certificate{}, err
	}
	return tls.X509KeyPair(cert, key)
}
