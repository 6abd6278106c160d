package clock

import "fmt"

// Parse reads a duration such as "90m" as a number of seconds.
func Parse(text string) (int, error) {
	var count int
	var unit rune
	if _, err := fmt.Sscanf(text, "%d%c", &count, &unit); err != nil {
		return 0, err
	}
	switch unit {
	case 's':
		return count, nil
	case 'm':
		return count * 60, nil
	case 'h':
		return count * 3600, nil
	}
	return 0, fmt.Errorf("unknown unit %q", unit)
}
