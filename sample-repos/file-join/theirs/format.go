package clock

import "fmt"

// Format writes a number of seconds as a clock shows it.
func Format(seconds int) string {
	hours := seconds / 3600
	minutes := seconds % 3600 / 60
	return fmt.Sprintf("%d:%02d:%02d", hours, minutes, seconds%60)
}
