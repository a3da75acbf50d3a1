/**
 * Keeps each panel's lineage in the state topic. Start at {@code PanelLineages}.
 *
 * <p>A panel's records may reach any Kafka partition, and so any worker. Its lineage stays in the
 * state partition where it was first written, and every worker can read all of those. Two workers
 * that change one panel therefore write to the same log, whose order decides: see {@code
 * ConflictCheck}.
 */
@NullMarked
package io.panelmix.worker.lineage;

import org.jspecify.annotations.NullMarked;
