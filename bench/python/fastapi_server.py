"""Serves an XGBoost model as a careful Python team would.

usage: fastapi_server.py MODEL PORT WORKERS

It runs on uvloop and httptools without an access log, and predicts in place on the event loop.
"""

import sys
from dataclasses import dataclass

import numpy as np
import uvicorn
import xgboost
from fastapi import FastAPI


@dataclass
class Invocation:
    instances: list[list[float | None]]


def create_app() -> FastAPI:
    booster = xgboost.Booster({"nthread": 1}, model_file=sys.argv[1])

    async def ping() -> None:
        return None

    async def invoke(body: Invocation) -> dict[str, list[float]]:
        rows = np.array(body.instances, dtype=np.float32)
        return {"predictions": booster.inplace_predict(rows, validate_features=False).tolist()}

    app = FastAPI()
    app.add_api_route("/ping", ping)
    app.add_api_route("/invocations", invoke, methods=["POST"])
    return app


if __name__ == "__main__":
    uvicorn.run(
        "fastapi_server:create_app",
        factory=True,
        host="127.0.0.1",
        port=int(sys.argv[2]),
        workers=int(sys.argv[3]),
        loop="uvloop",
        http="httptools",
        access_log=False,
        timeout_keep_alive=600,
    )
