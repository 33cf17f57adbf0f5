"""Forecasts of arrival and of cases, and their scores."""
