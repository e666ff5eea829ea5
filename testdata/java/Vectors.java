import java.util.Locale;
import java.util.Random;

/** Prints what the JVM gives, for the tests of simulator/java. */
public class Vectors {
    public static void main(String[] args) {
        if (args[0].equals("random")) {
            for (int seed : new int[] {3, 2030, -9, Integer.MAX_VALUE - 1, Integer.MIN_VALUE + 1}) {
                Random random = new Random(seed);
                for (int draw = 1; draw <= 5000; draw++) {
                    double value = random.nextDouble();
                    if (draw <= 2 || draw == 5000) System.out.println(seed + "\t" + draw + "\t" + value);
                }
            }
            return;
        }
        Random random = new Random(5);
        for (long scale = 1; scale <= 100_000_000_000_000L; scale *= 10) {
            for (int i = 0; i < 3; i++) {
                double half = (Math.floor(random.nextDouble() * scale * 1000) + 0.5) / 1000;
                for (double x : new double[] {Math.nextDown(half), half, Math.nextUp(half)}) {
                    System.out.println(x + "\t" + String.format(Locale.ROOT, "%.3f", x));
                }
            }
        }
    }
}
