package io.panelmix.summary;

import io.panelmix.Api;
import io.panelmix.summary.SummaryOptions.Loss;

/**
 * How the point estimate was chosen, and its credible ball (Wade and Ghahramani 2018). Variation of
 * information is in bits; Binder's loss is the share of pairs on which two partitions disagree.
 *
 * @param expectedLoss the mean loss against the draws
 * @param optimal whether no partition that keeps equal series together has a smaller one, by proof
 *     rather than by search
 * @param misplacedLimit the number of series that it misplaces at most, with the credible mass
 * @param ballRadius the loss within which the credible mass lies
 * @param ballMass the share of the draws within it
 * @param farthest the horizontal bound: the farthest draw in the ball
 * @param coarsest the upper vertical bound: the farthest of those with the fewest clusters
 * @param finest the lower vertical bound: the farthest of those with the most clusters
 */
@Api
public record PointEstimate(
    Loss loss,
    double expectedLoss,
    boolean optimal,
    int misplacedLimit,
    double ballRadius,
    double ballMass,
    Clustering farthest,
    Clustering coarsest,
    Clustering finest) {}
