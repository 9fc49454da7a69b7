package org.rmlkit.plugins.formula;

import static org.rmlkit.plugins.formula.Rule.MINUS_ONE;
import static org.rmlkit.plugins.formula.Rule.ONE;
import static org.rmlkit.plugins.formula.Rule.ZERO;

import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleBinaryOperator;
import org.apache.commons.numbers.gamma.Erf;
import org.apache.commons.numbers.gamma.Erfc;

/**
 * Every operator and function f(a, b). Its value is followed by f′ and f″, or with two arguments by
 * f_a, f_b, f_aa, f_ab and f_bb.
 */
@SuppressWarnings("ImmutableEnumChecker") // The fields are lambdas without state.
enum Operation {
  ADD((a, b) -> a + b, ONE, ONE, ZERO, ZERO, ZERO),
  SUBTRACT((a, b) -> a - b, ONE, MINUS_ONE, ZERO, ZERO, ZERO),
  MULTIPLY((a, b) -> a * b, Rule.Copy.RIGHT, Rule.Copy.LEFT, ZERO, ONE, ZERO),
  DIVIDE(
      (a, b) -> a / b,
      (a, b, f) -> 1 / b,
      (a, b, f) -> -f / b,
      ZERO,
      (a, b, f) -> -1 / b / b,
      (a, b, f) -> 2 * f / b / b),
  POWER(
      Math::pow,
      (a, b, f) -> times(b, Math.pow(a, b - 1)),
      (a, b, f) -> times(f, Math.log(a)),
      (a, b, f) -> times(b * (b - 1), Math.pow(a, b - 2)),
      (a, b, f) -> times(Math.pow(a, b - 1), 1 + times(b, Math.log(a))),
      (a, b, f) -> times(f, Math.log(a) * Math.log(a))),
  NEGATE((a, b) -> -a, MINUS_ONE, ZERO),
  SQUARE((a, b) -> a * a, (a, b, f) -> 2 * a, new Rule.Constant(2)),
  CUBE((a, b) -> a * a * a, (a, b, f) -> 3 * a * a, (a, b, f) -> 6 * a),

  // From here on, a formula calls each by its name in lower case.
  EXP((a, b) -> Math.exp(a), Rule.Copy.RESULT, Rule.Copy.RESULT),
  EXPM1((a, b) -> Math.expm1(a), (a, b, f) -> Math.exp(a), (a, b, f) -> Math.exp(a)),
  LOG((a, b) -> Math.log(a), (a, b, f) -> 1 / a, (a, b, f) -> -1 / a / a),
  LOG2(
      (a, b) -> Math.log(a) / Math.log(2),
      (a, b, f) -> 1 / a / Math.log(2),
      (a, b, f) -> -1 / a / a / Math.log(2)),
  LOG10(
      (a, b) -> Math.log10(a),
      (a, b, f) -> 1 / a / Math.log(10),
      (a, b, f) -> -1 / a / a / Math.log(10)),
  LOG1P((a, b) -> Math.log1p(a), (a, b, f) -> 1 / (1 + a), (a, b, f) -> -1 / (1 + a) / (1 + a)),
  SQRT((a, b) -> Math.sqrt(a), (a, b, f) -> 0.5 / f, (a, b, f) -> -0.25 / f / a),
  CBRT((a, b) -> Math.cbrt(a), (a, b, f) -> 1 / (3 * f * f), (a, b, f) -> -2 / (9 * f * f * a)),
  SIN((a, b) -> Math.sin(a), (a, b, f) -> Math.cos(a), (a, b, f) -> -f),
  COS((a, b) -> Math.cos(a), (a, b, f) -> -Math.sin(a), (a, b, f) -> -f),
  TAN((a, b) -> Math.tan(a), (a, b, f) -> 1 + f * f, (a, b, f) -> 2 * f * (1 + f * f)),
  ASIN((a, b) -> Math.asin(a), (a, b, f) -> arcSlope(a), (a, b, f) -> a * cube(arcSlope(a))),
  ACOS((a, b) -> Math.acos(a), (a, b, f) -> -arcSlope(a), (a, b, f) -> -a * cube(arcSlope(a))),
  ATAN(
      (a, b) -> Math.atan(a),
      (a, b, f) -> 1 / (1 + a * a),
      (a, b, f) -> times(-2 * a, square(1 / (1 + a * a)))),
  SINH((a, b) -> Math.sinh(a), (a, b, f) -> Math.cosh(a), Rule.Copy.RESULT),
  COSH((a, b) -> Math.cosh(a), (a, b, f) -> Math.sinh(a), Rule.Copy.RESULT),
  TANH(
      (a, b) -> Math.tanh(a),
      (a, b, f) -> 1 / square(Math.cosh(a)),
      (a, b, f) -> -2 * f / square(Math.cosh(a))),
  ASINH(
      (a, b) -> SpecialFunctions.asinh(a),
      (a, b, f) -> 1 / Math.hypot(a, 1),
      (a, b, f) -> times(-a, cube(1 / Math.hypot(a, 1)))),
  ACOSH(
      (a, b) -> SpecialFunctions.asinh(Math.sqrt(a - 1) * Math.sqrt(a + 1)),
      (a, b, f) -> 1 / Math.sinh(f),
      (a, b, f) -> times(-a, cube(1 / Math.sinh(f)))),
  ATANH(
      (a, b) -> 0.5 * (Math.log1p(a) - Math.log1p(-a)),
      (a, b, f) -> square(arcSlope(a)),
      (a, b, f) -> 2 * a * square(square(arcSlope(a)))),
  ERF((a, b) -> Erf.value(a), (a, b, f) -> erfSlope(a), (a, b, f) -> times(-2 * a, erfSlope(a))),
  ERFC((a, b) -> Erfc.value(a), (a, b, f) -> -erfSlope(a), (a, b, f) -> times(2 * a, erfSlope(a))),
  EXPINT(
      (a, b) -> SpecialFunctions.exponentialIntegral(a),
      (a, b, f) -> -Math.exp(-a) / a,
      (a, b, f) -> Math.exp(-a) / a * (1 + 1 / a)),
  ABS((a, b) -> Math.abs(a), (a, b, f) -> Math.signum(a), ZERO),
  SIGN((a, b) -> Math.signum(a), ZERO, ZERO),
  STEP((a, b) -> Math.min(1, Math.signum(a) + 1), ZERO, ZERO),
  FLOOR((a, b) -> Math.floor(a), ZERO, ZERO),
  CEIL((a, b) -> Math.ceil(a), ZERO, ZERO),
  MIN(Math::min, (a, b, f) -> a <= b ? 1 : 0, (a, b, f) -> a <= b ? 0 : 1, ZERO, ZERO, ZERO),
  MAX(Math::max, (a, b, f) -> a >= b ? 1 : 0, (a, b, f) -> a >= b ? 0 : 1, ZERO, ZERO, ZERO),
  ATAN2(
      Math::atan2,
      (a, b, f) -> b / (a * a + b * b),
      (a, b, f) -> -a / (a * a + b * b),
      (a, b, f) -> -2 * a * b / square(a * a + b * b),
      (a, b, f) -> (a * a - b * b) / square(a * a + b * b),
      (a, b, f) -> 2 * a * b / square(a * a + b * b)),
  HYPOT(
      Math::hypot,
      (a, b, f) -> times(a, 1 / f),
      (a, b, f) -> times(b, 1 / f),
      (a, b, f) -> times(b * b, cube(1 / f)),
      (a, b, f) -> times(-a * b, cube(1 / f)),
      (a, b, f) -> times(a * a, cube(1 / f)));

  /** The functions by the names that formulas use, in alphabetical order. */
  static final Map<String, Operation> FUNCTIONS = functionsByName();

  private final DoubleBinaryOperator function;
  private final int arity;
  private final Partials byLeft;
  private final Partials byRight;

  Operation(DoubleBinaryOperator function, Rule slope, Rule curvature) {
    this.function = function;
    arity = 1;
    byLeft = new Partials(slope, curvature, ZERO);
    byRight = new Partials(ZERO, ZERO, ZERO);
  }

  Operation(
      DoubleBinaryOperator function,
      Rule leftSlope,
      Rule rightSlope,
      Rule leftCurvature,
      Rule crossCurvature,
      Rule rightCurvature) {
    this.function = function;
    arity = 2;
    byLeft = new Partials(leftSlope, leftCurvature, crossCurvature);
    byRight = new Partials(rightSlope, rightCurvature, crossCurvature);
  }

  /** The derivatives with respect to one argument. */
  record Partials(Rule slope, Rule curvature, Rule crossCurvature) {}

  /** Tells whether the value is constant but for jumps. */
  boolean jumps() {
    return this == SIGN || this == STEP || this == FLOOR || this == CEIL;
  }

  int arity() {
    return arity;
  }

  double value(double left, double right) {
    return function.applyAsDouble(left, right);
  }

  Partials partials(boolean ofLeft) {
    return ofLeft ? byLeft : byRight;
  }

  /**
   * Multiplies for the chain rule, where zero times anything is zero: sqrt(k*t) does not depend on
   * k at t = 0, although the slope of sqrt is infinite there.
   */
  static double times(double first, double second) {
    double product = first * second;
    return Double.isNaN(product) && (first == 0 || second == 0) ? 0 : product;
  }

  private static Map<String, Operation> functionsByName() {
    Map<String, Operation> functions = new TreeMap<>(Map.of("ln", LOG, "pow", POWER));
    for (Operation operation : values()) {
      if (operation.compareTo(EXP) >= 0) {
        functions.put(operation.name().toLowerCase(Locale.ROOT), operation);
      }
    }
    return Collections.unmodifiableMap(functions);
  }

  private static double square(double value) {
    return value * value;
  }

  private static double cube(double value) {
    return value * value * value;
  }

  private static double arcSlope(double sine) {
    return 1 / Math.sqrt((1 - sine) * (1 + sine));
  }

  private static double erfSlope(double value) {
    return 2 / Math.sqrt(Math.PI) * Math.exp(-value * value);
  }
}
