package org.rmlkit.internal.runs.ledger;

import java.util.List;
import org.rmlkit.spi.ForwardModel;
import org.rmlkit.spi.Parameter;

/**
 * What a ledger must know of the model whose runs it keeps.
 *
 * @param model one that has a fingerprint
 * @param parameters those that go to the model
 * @param inputNames the names of the entries of x that go to the model
 * @param inputWidths for each, about how much it varies, to tell rounding from another value
 * @param rowNames the names of the entries of g
 * @param dates how the host reads open dates in the model's tables, which bears on every row
 */
public record ModelUnderStudy(
    ForwardModel model,
    List<Parameter> parameters,
    List<String> inputNames,
    double[] inputWidths,
    List<String> rowNames,
    String dates) {}
