package io.panelmix.stream.instance;

import io.panelmix.stream.config.StreamSettings;
import io.panelmix.stream.config.TopicLayout;
import io.panelmix.stream.meter.StreamMeters;

/** What every task of one instance is given. */
public record Instance(
    StreamSettings settings, TopicLayout layout, StreamMeters meters, PatientCodec codec) {}
