import asyncio
from concurrent.futures import ThreadPoolExecutor

from benchmarks.classroom import arrive


def test_the_load_tests_visitor_can_click_and_run(server):
    async def visit():
        visitor = await arrive(server.port)
        await visitor.click()
        await visitor.run()
        visitor.close()
        return visitor.has_plot

    with ThreadPoolExecutor(1) as thread:  # Playwright holds this thread's event loop
        assert thread.submit(asyncio.run, visit()).result()
