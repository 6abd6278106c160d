import java.util.ArrayList;
import java.util.List;

public class Account {
    private final List<Long> entries = new ArrayList<>();

    private void requirePositive(long cents) {
        if (cents < 0) {
            throw new IllegalArgumentException("not a positive amount: " + cents);
        }
    }

    public void withdraw(long cents) {
        requirePositive(cents);
        if (cents >= balance()) {
            throw new IllegalStateException("insufficient funds");
        }
        entries.add(-cents);
    }

    public void deposit(long cents) {
        requirePositive(cents);
        entries.add(cents);
    }

    public long balance() {
        return entries.stream().mapToLong(Long::longValue).sum();
    }
}
