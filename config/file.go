package config

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/viper"
	"go.yaml.in/yaml/v3"

	"hydraq/internal/text/pattern"
)

// parseFile returns the settings in a config file. It looks at the entries before viper
// does, which would drop an empty section and keep just one of two keys that differ in case.
func parseFile(path string, content []byte) (map[string]any, error) {
	content = bytes.TrimPrefix(content, []byte("\ufeff"))
	format := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	if format != "toml" && format != "json" {
		format = "yaml"
	}
	entries := make(map[string]any)
	decoder, err := viper.NewCodecRegistry().Decoder(format)
	if err == nil {
		err = decoder.Decode(content, entries)
	}
	if err != nil {
		return nil, syntaxError(format, err)
	}
	keys := slices.Sorted(maps.Keys(entries))
	switch format {
	case "yaml":
		err = checkOneDocument(content)
	case "json":
		keys, err = jsonKeys(content)
	}
	if err != nil {
		return nil, err
	}
	given, seen := make(map[string]any), make(map[string]bool)
	for _, written := range keys {
		key, value := strings.ToLower(written), entries[written]
		if err := checkEntry(key, value); err != nil {
			return nil, err
		}
		if seen[key] {
			return nil, fmt.Errorf("the key %q is given twice", key)
		}
		if seen[key] = true; value != nil {
			given[key] = value
		}
	}
	return given, nil
}

// checkOneDocument refuses anything after the first document, where the decoder stops.
func checkOneDocument(content []byte) error {
	decoder := yaml.NewDecoder(bytes.NewReader(content))
	for first := true; ; first = false {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return syntaxError("yaml", err)
		case !first && len(document.Content) > 0 && document.Content[0].Tag != "!!null":
			return fmt.Errorf("a second YAML document starts near line %d; want all the keys in one, with no --- between them", document.Line)
		}
	}
}

// jsonKeys returns the keys of a valid object, with the repeats that the decoder drops.
func jsonKeys(content []byte) (keys []string, err error) {
	decoder := json.NewDecoder(bytes.NewReader(content))
	_, err = decoder.Token()
	for err == nil && decoder.More() {
		var key json.Token
		if key, err = decoder.Token(); err == nil {
			keys = append(keys, fmt.Sprint(key))
			err = decoder.Decode(new(json.RawMessage))
		}
	}
	if err != nil {
		return nil, syntaxError("json", err)
	}
	return keys, nil
}

func checkEntry(key string, value any) error {
	if section, ok := value.(map[string]any); ok && len(section) > 0 {
		// "log: {level: debug}" was probably meant for log-level.
		return unknownKey(key + "." + strings.ToLower(slices.Min(slices.Collect(maps.Keys(section)))))
	}
	if !slices.Contains(settingNames(), key) {
		return unknownKey(key)
	}
	switch value.(type) {
	case string, nil:
		return nil
	case int, int64, float64:
		if key == "concurrency" || key == "connect-timeout" || key == "listen" {
			return nil
		}
	}
	// Read as a number, the password 0123 would silently become 83.
	return fmt.Errorf("invalid %s: want a single value, in quotes", key)
}

var linePattern = pattern.Lazy(`\bline \d+`)

// syntaxError keeps only the place from a parser's error, whose text may quote
// a password.
func syntaxError(format string, err error) error {
	message := "not valid " + strings.ToUpper(format)
	var placed interface{ Position() (line, column int) }
	if errors.As(err, &placed) {
		line, _ := placed.Position()
		message += fmt.Sprintf(" near line %d", line)
	} else if line := linePattern().FindString(err.Error()); line != "" {
		message += " near " + line
	}
	return errors.New(message + "; want each key once, with its value")
}
