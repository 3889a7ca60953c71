"""The benchmark workloads in SimPy. Usage: python3 workloads.py WORKLOAD N"""
import random
import sys

import simpy

env = simpy.Environment()
exponential = random.Random(1).expovariate
total = 0.0


def store(n):
    jobs = simpy.Store(env)

    def producer():
        for _ in range(n):
            yield env.timeout(exponential(0.9))
            yield jobs.put(env.now)

    def consumer():
        global total
        while True:
            born = yield jobs.get()
            yield env.timeout(exponential(1))
            total += env.now - born

    env.process(producer())
    env.process(consumer())


def customers(n):
    servers = simpy.Resource(env, 10)

    def customer():
        global total
        born = env.now
        with servers.request() as request:
            yield request
            yield env.timeout(exponential(1))
        total += env.now - born

    def arrivals():
        for _ in range(n):
            yield env.timeout(exponential(9))
            env.process(customer())

    env.process(arrivals())


def clinic(n):
    stations = [(simpy.PriorityResource(env, capacity), mean) for capacity, mean in [(2, 1.7), (3, 2.6), (4, 3.5)]]

    def patient(priority):
        global total
        born = env.now
        for station, mean in stations:
            with station.request(priority) as request:
                if request not in (yield request | env.timeout(10)):
                    break
                yield env.timeout(exponential(1 / mean))
        total += env.now - born

    def arrivals():
        for i in range(n):
            yield env.timeout(exponential(1))
            env.process(patient(min(i % 4, 1)))

    env.process(arrivals())


def days(n):
    global env
    for _ in range(max(1, n // 200)):
        env = simpy.Environment()
        clinic(200)
        env.run()


def holders(population, n):
    def holder(holds):
        for _ in range(holds):
            yield env.timeout(exponential(1))

    for i in range(population):
        env.process(holder((2 * n + population - 1 - i) // population))


name, size = sys.argv[1], int(sys.argv[2])
{
    "store": store,
    "customers": customers,
    "clinic": clinic,
    "days": days,
    "hold1k": lambda n: holders(1_000, n),
    "hold100k": lambda n: holders(100_000, n),
}[name](size)
env.run()
print(f"mean={total / size:.4f} now={env.now:.1f}")
