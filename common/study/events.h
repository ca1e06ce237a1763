/* Common-cause events as public data. Each is a day of its own, which takes its hours from a
 * representative day. */
#pragma once

#include "common/study/study.h"

/* Checks an event, and adds it and its day. `study->events` must have room. Its `day` may be -1
 * after a fault. */
void events_add(Study *study, Event event, Origin origin, Faults *faults);

/* Years are of `event_count` + 1 kinds: kind 0 has no event, and gives NULL. */
const Event *events_of_year(const Study *study, int kind);

/* The chance of a year with this event, or with none for NULL. */
double events_probability(const Study *study, const Event *event);

/* How often a day occurs in such a year. */
double events_day_count(const Study *study, int day, const Event *event);

/* The representative day whose profile a day has. */
int events_profile_day(const Study *study, int day);

/* 0 for a day that no event concerns. Other days count differently in the kinds of year, and each
 * has a number of its own, up to twice `event_count`. */
int events_day_class(const Study *study, int day);
