"""What the sources say of whole sentences: headings, references, speakers and translations."""
