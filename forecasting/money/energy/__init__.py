"""Energy at risk: the load through the hours of each year, against what outages leave."""
