/**
 * Drawings in inline SVG, each a few hundred pixels wide so that it reads on a phone. Start at
 * {@code Svg}.
 */
@NullMarked
package io.panelmix.report.chart;

import org.jspecify.annotations.NullMarked;
