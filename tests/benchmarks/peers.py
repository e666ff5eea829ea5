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


class CimbaClinic(cimba.Model):
    """Reception, triage and a doctor.
    An item is the time at which they would have joined had they never waited, negative if urgent.
    """

    gap: cimba.Input[float] = inputs.dist.exponential(mean=1 / 2.8)
    chance: cimba.Input[float] = inputs.dist.uniform(low=0, high=1)
    unit: cimba.Input[float] = inputs.dist.exponential(mean=1)
    reception: cimba.PriorityStore[float]
    triage: cimba.PriorityStore[float]
    doctor: cimba.PriorityStore[float]
    waits: cimba.Dataset
    mean_wait: cimba.Output[float]

    @cimba.process
    def door(self):
        while True:
            cimba.hold(self.gap.next())
            urgent = self.chance.next() < 0.8 / 2.8
            self.reception.put(-cimba.now() if urgent else cimba.now(), priority=int(urgent))

    @cimba.process(copies=2)
    def receptionist(self):
        while True:
            item, length = self.reception.get(), 0.5 * self.unit.next()
            cimba.hold(length)
            self.triage.put(item + np.sign(item) * length, priority=int(item < 0))

    @cimba.process(copies=3)
    def nurse(self):
        while True:
            item, length = self.triage.get(), 0.8 * self.unit.next()
            cimba.hold(length)
            self.doctor.put(item + np.sign(item) * length, priority=int(item < 0))

    @cimba.process(copies=6)
    def physician(self):
        while True:
            item = self.doctor.get()
            self.waits.record(cimba.now() - abs(item))
            cimba.hold(2 * self.unit.next())

    @cimba.on_end
    def measure(self):
        self.mean_wait = self.waits.sample_mean()


def run_cimba(model, duration, replications):
    window = cimba.Window(warmup=0, duration=duration)
    results = cimba.Experiment(model, replications=replications, window=window, seed=1).run(
        workers=1
    )
    return float(np.mean(results[model].mean_wait.values))


def in_cimba(customers, replications=10):
    return run_cimba(CimbaQueue(), customers / RATE / replications, replications)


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
