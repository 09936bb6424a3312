"""SOAP (Vyas and others, 2024): Adam in the eigenbasis of each layer's gradient covariances.

PyTorch has no second-order optimiser that suits noisy batches. On layers this small it costs next to
nothing.
"""

import torch
from torch import Tensor, nn

MOMENTUM, SMOOTHING, STEPS_PER_BASIS, DECAY = 0.95, 0.99, 10, 0.003


class Soap(nn.Module):
    """For one layer. It is a module so that its state is saved with a checkpoint."""

    mean: Tensor
    variance: Tensor
    rows: Tensor
    columns: Tensor
    row_basis: Tensor
    column_basis: Tensor

    def __init__(self, layer: nn.Linear) -> None:
        super().__init__()
        self.layer = layer
        rows, columns = layer.out_features, layer.in_features + 1
        for name, start in {"mean": torch.zeros(rows, columns), "variance": torch.zeros(rows, columns),
                            "rows": torch.zeros(rows, rows), "columns": torch.zeros(columns, columns),
                            "row_basis": torch.eye(rows), "column_basis": torch.eye(columns)}.items():
            self.register_buffer(name, start)

    @torch.no_grad()
    def step(self, count: int, rate: float) -> None:
        """`count` starts from 0, where it only finds the bases."""
        weight, bias = self.layer.weight, self.layer.bias
        assert weight.grad is not None and bias.grad is not None
        gradient = torch.cat([weight.grad, bias.grad[:, None]], 1)
        if count > 0:
            self.mean.lerp_(gradient, 1 - MOMENTUM)
            self.variance.lerp_((self.row_basis.T @ gradient @ self.column_basis).square(), 1 - SMOOTHING)
            turned = self.row_basis.T @ self.mean @ self.column_basis / (self.variance.sqrt() + 1e-8)
            change = self.row_basis @ turned @ self.column_basis.T
            change *= rate * (1 - SMOOTHING**count) ** 0.5 / (1 - MOMENTUM**count)
            weight.mul_(1 - rate * DECAY).sub_(change[:, :-1])
            bias.sub_(change[:, -1])
        self.rows.lerp_(gradient @ gradient.T, 1 - SMOOTHING)
        self.columns.lerp_(gradient.T @ gradient, 1 - SMOOTHING)
        if count % STEPS_PER_BASIS == 0:
            for axis, (covariance, basis) in enumerate([(self.rows, self.row_basis),
                                                        (self.columns, self.column_basis)]):
                if count == 0:
                    basis.copy_(torch.linalg.eigh(covariance.double())[1].flip(1))
                    continue
                # One step of power iteration, which keeps each direction beside its variance
                product = covariance @ basis
                order = (basis * product).sum(0).argsort(descending=True)
                self.variance = self.variance.index_select(axis, order)
                basis.copy_(torch.linalg.qr(product[:, order] + 1e-12 * basis[:, order])[0])
