import java.util.Locale;
import java.util.PriorityQueue;
import java.util.Scanner;

/** Level 1, as a student might write it: one waiting place for each server, and services of 1. */
class Main1 {
    record Event(double time, int customer, int order, String verb, int server, double arrival) {}

    static int scheduled = 0;
    static PriorityQueue<Event> events = new PriorityQueue<>((a, b) -> {
        if (a.time != b.time) {
            return Double.compare(a.time, b.time);
        }
        return a.customer != b.customer ? a.customer - b.customer : a.order - b.order;
    });

    static void schedule(double time, Event cause, String verb, int server) {
        events.add(new Event(time, cause.customer, scheduled++, verb, server, cause.arrival));
    }

    public static void main(String[] arguments) {
        Scanner input = new Scanner(System.in);
        int servers = Integer.parseInt(input.next());
        for (int customer = 1; input.hasNext(); customer++) {
            double time = Double.parseDouble(input.next());
            events.add(new Event(time, customer, scheduled++, "arrives", 0, time));
        }
        boolean[] busy = new boolean[servers + 1];
        Event[] waiting = new Event[servers + 1];
        double totalWait = 0;
        int served = 0;
        int left = 0;
        StringBuilder log = new StringBuilder();
        while (!events.isEmpty()) {
            Event event = events.poll();
            String place = event.server > 0 ? " server " + event.server : "";
            log.append(String.format(
                Locale.ROOT, "%.3f %d %s%s\n", event.time, event.customer, event.verb, place));
            if (event.verb.equals("arrives")) {
                int idle = 0;
                int room = 0;
                for (int server = servers; server > 0; server--) {
                    idle = busy[server] ? idle : server;
                    room = waiting[server] == null ? server : room;
                }
                if (idle > 0) {
                    busy[idle] = true;
                    schedule(event.time, event, "serves by", idle);
                } else if (room > 0) {
                    waiting[room] = event;
                    schedule(event.time, event, "waits at", room);
                } else {
                    left++;
                    schedule(event.time, event, "leaves", 0);
                }
            } else if (event.verb.equals("serves by")) {
                served++;
                totalWait += event.time - event.arrival;
                schedule(event.time + 1.0, event, "done serving by", event.server);
            } else if (event.verb.equals("done serving by")) {
                Event next = waiting[event.server];
                waiting[event.server] = null;
                busy[event.server] = next != null;
                if (next != null) {
                    schedule(event.time, next, "serves by", event.server);
                }
            }
        }
        double mean = served > 0 ? totalWait / served : 0;
        System.out.print(log + String.format(Locale.ROOT, "[%.3f %d %d]\n", mean, served, left));
    }
}
