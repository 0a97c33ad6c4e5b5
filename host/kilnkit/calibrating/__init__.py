"""The procedures of protocol 7.1 and 7.4, led from a computer, and the records that they leave on a kit."""
