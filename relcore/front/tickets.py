"""Rates from a log of outages."""

from relcore.formats.tickets.options import LOG_COLUMNS, LogOptions
from relcore.planning.fitting.fit import Examined, Fit, examine_log
from relcore.planning.fitting.listings import fit_facts, fit_listings
