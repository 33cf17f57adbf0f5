import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
import pandas as pd

import outbreakgraph as og
from benchmarks.measure import Row, data, speed_up, timed
from benchmarks.metropolis import Metropolis
from outbreakgraph.analytics.networks.comovement import links
from outbreakgraph.analytics.networks.space import chain, diagnostics
from outbreakgraph.analytics.networks.space.posterior import Likelihood, Networks, Point
from outbreakgraph.system.parallel import cores

SECONDS = 100


def papers_networks() -> np.ndarray:
    totals = og.preview(data() / "formats" / "who-2020-11").pivot(
        index="date", columns="place", values="total_cases"
    )
    chosen = totals.loc[
        "2020-01-20":"2020-07-22", pd.read_csv(data() / "reference" / "countries-164.csv")["iso3"]
    ]
    linked = np.zeros((170, 164, 164), np.int8)
    for day, (vertices, correlation) in zip(
        linked, links.correlations(links.changes(chosen.to_numpy(float)), 14), strict=True
    ):
        day[np.ix_(vertices, vertices)] = links.linked(correlation, 0.5)
    return linked


@jax.jit
@jax.value_and_grad
def by_jax(values: Any, linked: Any) -> Any:
    positions, intercept = values
    x, y = positions[:, 0], positions[:, 1]
    logit = intercept - jnp.sqrt(
        (x[:, :, None] - x[:, None]) ** 2 + (y[:, :, None] - y[:, None]) ** 2 + 1e-12
    )
    return jnp.triu(linked * logit - jax.nn.softplus(logit), 1).sum()


def kernel_seconds(linked: np.ndarray, point: Point) -> tuple[float, float]:
    with ThreadPoolExecutor(cores()) as pool:
        likelihood = Likelihood(Networks.of(linked), pool, cores())
        return timed(lambda: likelihood(point).value, 40)


def cost_of_doubling(linked: np.ndarray, point: Point) -> float:
    """The two sizes take turns of like length, so that a busy machine slows both alike."""
    small, large = (Likelihood(Networks.of(np.tile(linked, (k, k, k)))) for k in (1, 2))
    doubled = Point(np.tile(point.positions, (2, 1, 2)), point.logs, point.variances)
    ratios = [
        8 * timed(lambda: large(doubled))[0] / timed(lambda: [small(point) for _ in range(8)])[0]
        for _ in range(200)
    ]
    return float(np.median(ratios))


def effective_per_second(draws: np.ndarray, seconds: float) -> pd.Series:
    table = diagnostics.summary(draws[None], ["β", "τ", "σ"])
    return table.set_index("parameter")["ess"] / seconds


def run() -> Iterator[Row]:
    linked = papers_networks()
    networks, plan = Networks.of(linked), chain.Plan(1, 900, 2400, False, 0)
    warm = chain.advance(networks, plan, 0, None, plan.warm_up, cores())
    ours, value = kernel_seconds(linked, warm.point)
    given = (
        (jnp.asarray(warm.point.positions), warm.point.intercept),
        jnp.asarray(linked, jnp.float32),
    )
    baseline, (expected, _) = timed(lambda: jax.block_until_ready(by_jax(*given)), 10)
    np.testing.assert_allclose(value, expected, rtol=1e-4)
    yield speed_up(
        "Likelihood and gradient, 164 places on 170 days",
        20,
        baseline,
        ours,
        "Against jitted JAX, both in float32 on all cores",
    )

    growth = cost_of_doubling(linked, warm.point)
    yield Row(
        "Its cost at twice the places and days",
        "≤ 8×",
        f"{growth:.1f}×",
        growth <= 8.4,
        "One core, the median of 200 turns; 5% is allowed for noise",
    )

    def by_metropolis() -> pd.Series:
        sampler, draws = Metropolis(linked, warm.point), []
        sampler.tune()
        started = time.perf_counter()
        while time.perf_counter() - started < SECONDS:
            draws.append(sampler.sweep())
        np.testing.assert_allclose(np.mean(draws, axis=0), warm.point.parameters, rtol=0.15)
        return effective_per_second(np.array(draws), SECONDS)

    with ThreadPoolExecutor(1) as pool:
        other = pool.submit(by_metropolis)
        seconds, done = timed(lambda: chain.advance(networks, plan, 0, warm, plan.length))
        hamiltonian, metropolis = effective_per_second(done.trace[:, :3], seconds), other.result()
    ratio = hamiltonian.min() / metropolis.min()
    worst = [f"{rates.min():.2f} for {rates.idxmin()}" for rates in (hamiltonian, metropolis)]
    measured = f"{ratio:.0f}× ({' against '.join(worst)})"
    method = (
        "Against the paper's scheme on the same vector arithmetic; "
        f"a core each for about {SECONDS} s, from one warmed point. Rough, since that scheme "
        f"yields only {metropolis.min() * SECONDS:.0f} effective draws"
    )
    yield Row(
        "Effective draws a second, on the worst parameter", "≥ 20×", measured, ratio >= 20, method
    )
