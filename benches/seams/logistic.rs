//! Logistic regression, by Newton's method.

/// Keeps the weights of rare features small.
const PENALTY: f64 = 1.0;
const ROUNDS: usize = 12;

pub struct Row {
    pub features: Vec<f64>,
    pub is_positive: bool,
    pub weight: f64,
}

pub fn likelihood(weights: &[f64], features: &[f64]) -> f64 {
    let sum: f64 = weights.iter().zip(features).map(|(weight, value)| weight * value).sum();
    1.0 / (1.0 + (-sum).exp())
}

/// The first feature is the constant, whose weight is nearly free.
pub fn fit(rows: &[Row]) -> Vec<f64> {
    let size = rows[0].features.len();
    let mut weights = vec![0.0; size];
    for _ in 0..ROUNDS {
        // Each equation is a row of the Hessian, followed by that entry of the gradient.
        let mut equations = vec![vec![0.0; size + 1]; size];
        for (index, equation) in equations.iter_mut().enumerate() {
            let penalty = if index == 0 { 1e-6 } else { PENALTY };
            equation[index] = penalty;
            equation[size] = penalty * weights[index];
        }
        rows.iter().for_each(|row| add(&mut equations, row, &weights));
        for (weight, step) in weights.iter_mut().zip(solve(equations)) {
            *weight -= step;
        }
    }
    weights
}

fn add(equations: &mut [Vec<f64>], row: &Row, weights: &[f64]) {
    let predicted = likelihood(weights, &row.features);
    let error = row.weight * (predicted - f64::from(row.is_positive));
    let curvature = row.weight * predicted * (1.0 - predicted);
    for (equation, value) in
        equations.iter_mut().zip(&row.features).filter(|(_, value)| **value != 0.0)
    {
        for (entry, other) in equation.iter_mut().zip(&row.features) {
            *entry += curvature * value * other;
        }
        equation[weights.len()] += error * value;
    }
}

/// Gauss-Jordan elimination. The matrix is positive definite, so no pivot is zero.
fn solve(mut equations: Vec<Vec<f64>>) -> Vec<f64> {
    let size = equations.len();
    for column in 0..size {
        let pivot = equations[column].clone();
        for (_, equation) in equations.iter_mut().enumerate().filter(|(index, _)| *index != column)
        {
            let factor = equation[column] / pivot[column];
            equation.iter_mut().zip(&pivot).for_each(|(entry, other)| *entry -= factor * other);
        }
    }
    (0..size).map(|index| equations[index][size] / equations[index][index]).collect()
}
