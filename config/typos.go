package config

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"hydraq/internal/text/pattern"
)

func settingNames() []string {
	names := make([]string, len(settings))
	for i, s := range settings {
		names[i] = s.name
	}
	return names
}

var keyPattern = pattern.Lazy(`^[\pL\pN_.-]*`)

func unknownKey(key string) error {
	// With a space missing, as in {redis-password:x}, the value is part of the key.
	key = keyPattern().FindString(key)
	if meant, ok := nearest(key, settingNames()); ok {
		return fmt.Errorf("unknown key %q; did you mean %q, followed by its value?", key, meant)
	}
	return fmt.Errorf("unknown key %q; the keys are %s", key, strings.Join(settingNames(), ", "))
}

// Kubernetes sets such variables for each service, so one named hydraq-redis
// gives HYDRAQ_REDIS_PORT and HYDRAQ_REDIS_SERVICE_HOST.
var serviceLinkPattern = pattern.Lazy(`_(SERVICE_HOST|PORT)(_|$)`)

// checkVariables refuses a variable that looks meant for a setting and is none.
// Other HYDRAQ_* variables may belong to a user's scripts, and are left alone.
func checkVariables(environ []string) error {
	known := append(settingNames(), configName)
	for i, name := range known {
		known[i] = variableName(name)
	}
	for _, entry := range environ {
		name, value, _ := strings.Cut(entry, "=")
		if !strings.HasPrefix(name, variablePrefix) || value == "" || slices.Contains(known, name) || serviceLinkPattern().MatchString(name) {
			continue
		}
		if meant, ok := nearest(name, known); ok {
			return fmt.Errorf("unknown variable %s; did you mean %s?", name, meant)
		}
	}
	return nil
}

// nearest returns the name that typed is at most two edits from, or else the
// longest that it extends, as HYDRAQ_REDIS_URL does HYDRAQ_REDIS.
func nearest(typed string, names []string) (meant string, ok bool) {
	closest := slices.MinFunc(names, func(a, b string) int {
		return levenshtein.ComputeDistance(typed, a) - levenshtein.ComputeDistance(typed, b)
	})
	if levenshtein.ComputeDistance(typed, closest) <= 2 {
		return closest, true
	}
	for _, name := range names {
		rest, extends := strings.CutPrefix(typed, name)
		if extends && strings.IndexAny(rest, "_-.") == 0 && len(name) > len(meant) {
			meant = name
		}
	}
	return meant, meant != ""
}
