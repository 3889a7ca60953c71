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
    "hold1k": lambda n: holders(1_000, n),
    "hold100k": lambda n: holders(100_000, n),
}[name](size)
env.run()
print(f"mean={total / size:.4f} now={env.now:.1f}")
