"""Calls the real `cordwood serve` with NVIDIA's tritonclient. bin/check-triton runs it."""

import csv
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
import tritonclient.http as triton
from tritonclient.utils import InferenceServerException, np_to_triton_dtype

ROOT = Path(__file__).parents[2]
COMMAND = os.environ.get("CORDWOOD_COMMAND", str(ROOT / "bin/cordwood"))
CHURN = ROOT / "examples/churn.json"
CANCELLATION = ROOT / "examples/cancellation.json"
BIG_LABELS = ROOT / "server/src/test/resources/cases/xgb-cat-bigint"

# Every datatype holds these exactly.
ROWS = np.array([[15, 63, 4, 2], [57, 100, 1, 23], [2, 20, 0, 120]])
INTEGERS = [np.int8, np.int16, np.int32, np.int64, np.uint8, np.uint16, np.uint32, np.uint64]
ENCODINGS = pytest.mark.parametrize("binary", [False, True], ids=["json", "binary"])


@pytest.fixture(scope="module")
def client():
    models = [CHURN, CANCELLATION, BIG_LABELS / "model.json"]
    command = [COMMAND, "serve", *models, "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            address = next(line for line in server.stderr if line.startswith("http://127.0.0.1:"))
            with triton.InferenceServerClient(address.strip()[7:], concurrency=4) as connected:
                yield connected
        finally:
            server.terminate()


def scored(model, table, *options):
    command = [COMMAND, "score", model, "-", *options]
    out = subprocess.run(command, input=table, capture_output=True, text=True, check=True).stdout
    return np.loadtxt(out.splitlines(), np.float32, delimiter=",", skiprows=1, ndmin=2)


@pytest.fixture(scope="module")
def scores():
    return scored(CHURN, "\n".join(",".join(map(str, row)) for row in ROWS))


def tensor(name, array, binary=True, datatype=None):
    made = triton.InferInput(name, list(array.shape), datatype or np_to_triton_dtype(array.dtype))
    made.set_data_from_numpy(array, binary_data=binary)
    return made


def predict(client, model, inputs, binary=True, **settings):
    outputs = [triton.InferRequestedOutput("prediction", binary_data=binary)]
    return client.infer(model, inputs, outputs=outputs, **settings).as_numpy("prediction")


def test_health_and_metadata(client):
    assert client.is_server_live()
    assert client.is_server_ready()
    assert client.is_model_ready("churn")
    assert client.is_model_ready("churn", "1")
    assert not client.is_model_ready("churn", "2")
    assert not client.is_model_ready("absent")
    assert client.get_server_metadata()["extensions"] == ["binary_tensor_data"]
    model = client.get_model_metadata("cancellation", "1")
    assert model["versions"] == ["1"]
    assert model["inputs"][0] == {"name": "plan", "datatype": "BYTES", "shape": [-1, 1]}
    assert model["outputs"][0] == {"name": "prediction", "datatype": "FP32", "shape": [-1, 1]}


@ENCODINGS
@pytest.mark.parametrize("dtype", [*INTEGERS, np.float16, np.float32, np.float64])
def test_a_matrix_of_any_datatype(client, scores, dtype, binary):
    got = predict(client, "churn", [tensor("input__0", ROWS.astype(dtype), binary)], binary)
    np.testing.assert_array_equal(got, scores, strict=True)


def test_bfloat16(client, scores):
    rows = tensor("x", ROWS.astype(np.float32), datatype="BF16")
    np.testing.assert_array_equal(predict(client, "churn", [rows]), scores)


@ENCODINGS
def test_named_tensors_with_labels_booleans_and_missing_values(client, binary):
    inputs = [
        tensor("months", np.array([[23], [np.nan], [3]]), binary),
        tensor("plan", np.array(["student", "basic", "né"], dtype=object), binary),
        tensor("support_calls", np.array([True, False, True]), binary),
    ]
    names = ["shap", "label", "reasons", "reason-contributions"]
    outputs = [triton.InferRequestedOutput(name, binary_data=binary) for name in names]
    result = client.infer("cancellation", inputs, outputs=outputs, parameters={"reasons": 2})

    table = "plan,months,support_calls\nstudent,23,1\nbasic,,0\nné,3,1"
    shap = scored(CANCELLATION, table, "--output", "shap")
    strongest = np.argsort(-np.abs(shap[:, :3]))[:, :2]
    np.testing.assert_array_equal(result.as_numpy("shap"), shap)
    np.testing.assert_array_equal(result.as_numpy("label")[:, 0], shap.sum(axis=1) > 0)
    np.testing.assert_array_equal(
        result.as_numpy("reasons").astype(str),
        np.array(["plan", "months", "support_calls"])[strongest],
    )
    np.testing.assert_array_equal(
        result.as_numpy("reason-contributions"), np.take_along_axis(shap, strongest, axis=1)
    )


@ENCODINGS
@pytest.mark.parametrize("dtype", [np.int64, np.uint64, object])
def test_labels_of_64_bits_give_xgboosts_answers(client, dtype, binary):
    rows = list(csv.DictReader((BIG_LABELS / "input.csv").read_text().splitlines()))
    expected = np.loadtxt(BIG_LABELS / "expected.csv", np.float32, skiprows=1)
    filled = [i for i, row in enumerate(rows) if row["c"]]
    inputs = [tensor("c", np.array([int(rows[i]["c"]) for i in filled], dtype), binary)]
    for name in ["x0", "x1", "x2", "x3"]:
        inputs.append(tensor(name, np.array([float(rows[i][name] or "nan") for i in filled])))
    np.testing.assert_array_equal(predict(client, "model", inputs, binary)[:, 0], expected[filled])


@ENCODINGS
@pytest.mark.parametrize("algorithm", ["gzip", "deflate"])
def test_compression(client, scores, algorithm, binary):
    got = predict(
        client,
        "churn",
        [tensor("x", np.tile(ROWS, (2000, 1)), binary)],
        binary,
        request_compression_algorithm=algorithm,
        response_compression_algorithm=algorithm,
    )
    np.testing.assert_array_equal(got, np.tile(scores, (2000, 1)))


def test_calls_side_by_side_keep_their_ids_and_name_the_version(client, scores):
    calls = [
        client.async_infer("churn", [tensor("x", row[None])], "1", request_id=f"call {i}")
        for i, row in enumerate(ROWS)
    ]
    for i, call in enumerate(calls):
        result = call.get_result()
        assert result.get_response()["id"] == f"call {i}"
        assert result.get_response()["model_version"] == "1"
        assert result.as_numpy("prediction") == scores[i]


@pytest.mark.parametrize(
    ("model", "version", "rows", "status", "words"),
    [
        ("absent", "", ROWS, "404", "no model 'absent'"),
        ("churn", "2", ROWS, "404", "is at version 1"),
        ("churn", "", ROWS[:, :3], "400", "the model takes 4"),
        ("churn", "", np.array([[1, 2, "x", 4]], object), "400", "row 0, field 'support_calls'"),
        ("churn", "", np.zeros((100_001, 4), np.int8), "413", "100000 rows"),
        ("churn", "", np.zeros((600_000, 4)), "413", "16777216 bytes"),
    ],
)
def test_errors_reach_the_caller(client, model, version, rows, status, words):
    with pytest.raises(InferenceServerException, match=words) as raised:
        client.infer(model, [tensor("x", rows)], version)
    assert raised.value.status() == status
