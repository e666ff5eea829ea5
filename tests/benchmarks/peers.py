"""The M/M/4 queue at 90% load in other simulators. Each returns its mean wait."""

import random

import cimba  # Its models compile only if it is imported before Numba has compiled anything.
import ciw
import numba
import numpy as np
import simpy
from cimba import inputs

RATE, SERVERS = 3.6, 4


class CimbaQueue(cimba.Model):
    gap: cimba.Input[float] = inputs.dist.exponential(mean=1 / RATE)
    service: cimba.Input[float] = inputs.dist.exponential(mean=1)
    line: cimba.Store[float]
    waits: cimba.Dataset
    mean_wait: cimba.Output[float]

    @cimba.process
    def door(self):
        while True:
            cimba.hold(self.gap.next())
            self.line.put(cimba.now())

    @cimba.process(copies=SERVERS)
    def server(self):
        while True:
            arrival = self.line.get()
            self.waits.record(cimba.now() - arrival)
            cimba.hold(self.service.next())

    @cimba.on_end
    def measure(self):
        self.mean_wait = self.waits.sample_mean()


def in_cimba(customers):
    model, window = CimbaQueue(), cimba.Window(warmup=0, duration=customers / RATE / 10)
    results = cimba.Experiment(model, replications=10, window=window, seed=1).run(workers=1)
    return float(np.mean(results[model].mean_wait.values))


def in_simpy(customers):
    env, draw, waits = simpy.Environment(), random.Random(1).expovariate, []
    servers = simpy.Resource(env, SERVERS)

    def customer():
        arrival = env.now
        with servers.request() as turn:
            yield turn
            waits.append(env.now - arrival)
            yield env.timeout(draw(1))

    def door():
        for _ in range(customers):
            yield env.timeout(draw(RATE))
            env.process(customer())

    env.process(door())
    env.run()
    return sum(waits) / len(waits)


def in_ciw(customers):
    ciw.seed(1)
    network = ciw.create_network(
        arrival_distributions=[ciw.dists.Exponential(RATE)],
        service_distributions=[ciw.dists.Exponential(1)],
        number_of_servers=[SERVERS],
    )
    simulation = ciw.Simulation(network)
    simulation.simulate_until_max_customers(customers)
    return float(np.mean([record.waiting_time for record in simulation.get_all_records()]))


@numba.njit
def _recursion(customers, generator):
    a = b = c = d = now = total = 0.0  # When the four servers come free, in order.
    for _ in range(customers):
        now += generator.standard_exponential() / RATE
        start = max(now, a)
        total += start - now
        end = start + generator.standard_exponential()
        a, end = min(end, b), max(end, b)
        b, end = min(end, c), max(end, c)
        c, d = min(end, d), max(end, d)
    return total / customers


def bare_recursion(customers):
    """The practical limit: the waiting-time recursion for four servers, and a single sum."""
    return _recursion(customers, np.random.Generator(np.random.SFC64(1)))
