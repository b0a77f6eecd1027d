/** The chapters' formulas in TeX. The build turns them into MathML. */

const tex = String.raw;

export const FORMULAS = {
  lasso: tex`\min_c\;\; \lambda\,\|c\|_1 + \tfrac12\,\|y_i - Yc\|_2^2`,
  ownLambda: tex`\lambda_i = 0.707\,\sigma \,/\, \|\tilde c\|_1`,
  weighted: tex`\min_c\;\; \lambda_i\, \Sigma_j\, w_j\,|c_j| + \tfrac12\,\|y_i - Yc\|_2^2`,
  weights: tex`w_j = \frac{\varepsilon}{|\tilde c_j| + \varepsilon}`,
  dual: tex`\min_z\; \|z - y_3\|_2 \quad\text{while}\quad |y_j^{\mathsf T} z| \le \lambda w_j`,
  lambert: tex`\text{pixel} = a \cdot \max(0,\; n^{\mathsf T} l)`,
  eventOne: tex`1.\quad T < k_t \;\text{ and }\; F \le k_f`,
  eventTwo: tex`2.\quad F \le k_f`,
  eventThree: tex`3.\quad T \ge k_t \;\text{ and }\; F \le k_f`,
  bound: tex`\Pr(\text{event 1}) \le C\; \Pi_j\, \operatorname{erf}(\gamma_j w_j) + 10^{-(N-1)}`,
};
